package org.onosbabel.lab.provider;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;

class GroupModsTest {
    private static final GroupOperation DELETE =
            GroupOperation.createDeleteGroupOperation(new GroupId(7), GroupDescription.Type.ALL);

    private final GroupMods mods = new GroupMods();

    @Test
    void onlyTheLatestModOfAGroupIdCanFailAndOnlyOnce() {
        mods.sent(1, DELETE);
        mods.sent(2, DELETE);

        assertThat(mods.refused(1)).isEmpty();
        assertThat(mods.refused(2)).contains(DELETE);
        assertThat(mods.refused(2)).isEmpty();
    }

    @Test
    void aPollThatListsTheIdHidesALaterError() {
        mods.sent(1, DELETE);

        mods.reported(DELETE.groupId());

        assertThat(mods.refused(1)).isEmpty();
    }
}
