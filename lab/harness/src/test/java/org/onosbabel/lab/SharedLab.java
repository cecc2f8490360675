package org.onosbabel.lab;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Hands every test the same lab, booted on first use and closed after the last test. */
final class SharedLab implements ParameterResolver {
    /** Far less than the flood of {@link LimitsIT} would take. */
    private static final String HEAP = "400m";

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Lab.class;
    }

    @Override
    public Lab resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Lab lab =
                context.getRoot()
                        .getStore(ExtensionContext.Namespace.create(SharedLab.class))
                        .getOrComputeIfAbsent(
                                Lab.class, key -> Lab.openCapped("tests", HEAP), Lab.class);
        lab.controller().awaitReady();
        return lab;
    }
}
