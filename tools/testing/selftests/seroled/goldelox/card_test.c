// SPDX-License-Identifier: GPL-2.0
/* The memory card as a file, in either protocol. */
#include <fcntl.h>
#include <signal.h>

#include "harness.h"
#include "panel.h"

#define SECTORS	2048

#define EXPECT_ERRNO(wanted, call)		\
	do {					\
		EXPECT_EQ(-1, call);		\
		EXPECT_EQ(wanted, errno);	\
	} while (0)

static uint8_t data[3 * SECTOR], wanted[3 * SECTOR], found[3 * SECTOR];
static struct picture picture;

/* What the emulated card holds. */
static void peek(const struct device *panel, int sector, int count, uint8_t *bytes)
{
	for (; count--; sector++) {
		const char *hex = emu_ask(panel, "sector %d", sector);

		for (int i = 0; i < SECTOR; i++)
			*bytes++ = strtol((char []){ hex[2 * i], hex[2 * i + 1], 0 }, NULL, 16);
	}
}

FIXTURE(card) {
	struct device panel;
	int fd;
};

FIXTURE_SETUP(card)
{
	panel_open(&self->panel, "panel");
	emu_ask(&self->panel, "card-fill 1");
	self->fd = panel_node(&self->panel, "card", O_RDWR);
	ASSERT_LE(0, self->fd);
	for (size_t i = 0; i < sizeof(data); i++)
		data[i] = i % 5 ? i * 7 / 3 : 0x15;
}

FIXTURE_TEARDOWN(card)
{
	emu_set(&self->panel, "card", 1);
	emu_set(&self->panel, "card_fails", 0);
	emu_set(&self->panel, "card_sectors", SECTORS);
}

TEST_F(card, reads_at_any_offset_and_writes_nothing)
{
	long writes = emu_get(&self->panel, "card_writes");

	peek(&self->panel, 7, 2, wanted);
	ASSERT_EQ(600, pread(self->fd, found, 600, 7 * SECTOR + 333));
	EXPECT_EQ(0, memcmp(wanted + 333, found, 600));
	EXPECT_EQ(writes, emu_get(&self->panel, "card_writes"));
}

TEST_F(card, partial_sectors_keep_their_neighbours)
{
	emu_set(&self->panel, "card_sectors", 1 << 24);
	peek(&self->panel, 0xfedcba, 3, wanted);
	memcpy(wanted + 501, data, 530);
	ASSERT_EQ(530, pwrite(self->fd, data, 530, 0xfedcbaLL * SECTOR + 501));
	peek(&self->panel, 0xfedcba, 3, found);
	EXPECT_EQ(0, memcmp(wanted, found, sizeof(found)));
}

TEST_F(card, missing_card_is_named_and_one_put_in_later_is_found)
{
	ASSERT_EQ(1, pread(self->fd, found, 1, 0));
	emu_set(&self->panel, "card", 0);
	EXPECT_ERRNO(ENOMEDIUM, pread(self->fd, found, 1, 0));
	EXPECT_ERRNO(ENOMEDIUM, pwrite(self->fd, data, SECTOR, 0));

	emu_set(&self->panel, "card", 1);
	EXPECT_EQ(1, pread(self->fd, found, 1, 0));
}

TEST_F(card, failed_write_is_an_io_error)
{
	emu_set(&self->panel, "card_fails", 1);
	EXPECT_ERRNO(EIO, pwrite(self->fd, data, SECTOR, SECTOR));
}

TEST_F(card, appending_is_refused)
{
	EXPECT_ERRNO(EINVAL, panel_node(&self->panel, "card", O_WRONLY | O_APPEND));
}

TEST_F(card, end_is_found_as_far_as_the_protocol_tells)
{
	EXPECT_EQ(SECTOR, pwrite(self->fd, data, 2 * SECTOR, (SECTORS - 1) * SECTOR));
	EXPECT_ERRNO(panel_is_spe ? EIO : ENOSPC, pwrite(self->fd, data, SECTOR, SECTORS * SECTOR));
	EXPECT_EQ(0, pread(self->fd, found, 1, panel_is_spe ? 1LL << 33 : SECTORS * SECTOR));
	EXPECT_EQ(panel_is_spe ? -1 : SECTORS * SECTOR, lseek(self->fd, 0, SEEK_END));
}

TEST_F(card, lost_reply_fails_a_write_but_not_a_read)
{
	peek(&self->panel, 3, 1, wanted);
	ASSERT_EQ(1, pread(self->fd, found, 1, 0));
	emu_set(&self->panel, "drop_out", 100);
	ASSERT_EQ(SECTOR, pread(self->fd, found, SECTOR, 3 * SECTOR));
	EXPECT_EQ(0, memcmp(wanted, found, SECTOR));

	/* The 300th byte to the panel is part of the sector. */
	ASSERT_EQ(0, panel_sync(&self->panel));
	emu_set(&self->panel, "unplug_in", 300);
	EXPECT_ERRNO(EIO, pwrite(self->fd, data, SECTOR, 4 * SECTOR));
	emu_set(&self->panel, "connected", 1);
	ASSERT_TRUE(WAIT_FOR(!panel_sync(&self->panel)));
	peek(&self->panel, 3, 1, found);
	EXPECT_EQ(0, memcmp(wanted, found, SECTOR));
	/* Filler has finished the command, and run past its end. */
	emu_ask(&self->panel, "forgive");
}

TEST_F(card, picture_updates_during_a_long_copy_that_can_be_killed)
{
	long writes = emu_get(&self->panel, "card_writes");
	pid_t copier;

	emu_set(&self->panel, "card_sectors", 1 << 24);
	copier = fork();
	if (!copier)
		_exit(write(self->fd, calloc(1, 1 << 26), 1 << 26) < 0);

	ASSERT_TRUE(WAIT_FOR(emu_get(&self->panel, "card_writes") > writes));
	draw_mixture(&picture, WIDTH, HEIGHT, 2);
	EXPECT_EQ(0, panel_show(&self->panel, &picture));
	writes = emu_get(&self->panel, "card_writes");
	EXPECT_TRUE(WAIT_FOR(emu_get(&self->panel, "card_writes") > writes));

	kill(copier, SIGKILL);
	ASSERT_EQ(copier, waitpid(copier, NULL, 0));
	EXPECT_EQ(1, pread(self->fd, found, 1, 0));
}

TEST_HARNESS_MAIN
