# ONOS itself left Buck before 2.0, so this rule leaves the build to Maven. It works on a copy,
# because Buck's source directory must not be written to. `lab/run test` runs the command.
genrule(
    name = "onos-babel-oar",
    srcs = glob([
        ".mvn/jvm.config",
        "pom.xml",
        "*/pom.xml",
        "*/src/main/**",
    ]),
    out = "onos-babel.oar",
    cmd = "cp -RL $SRCDIR $TMP/build && cd $TMP/build && " +
          "mvn --batch-mode --quiet -Dmaven.test.skip=true package && " +
          "cp oar/target/onos-babel-*.oar $OUT",
    visibility = ["PUBLIC"],
)
