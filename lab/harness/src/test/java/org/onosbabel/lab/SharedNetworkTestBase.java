package org.onosbabel.lab;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;

/** Tests that share one network. They run in any order, so each leaves it routing as before. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedNetworkTestBase extends SystemTestBase {
    abstract void startNetwork();

    @BeforeAll
    @Override
    void joinLab(Lab shared, TestInfo test) {
        super.joinLab(shared, test);
        startNetwork();
    }

    @AfterAll
    @Override
    void leaveLab() {
        try {
            if (network != null) {
                awaitRulesAdded();
            }
        } finally {
            super.leaveLab();
        }
    }
}
