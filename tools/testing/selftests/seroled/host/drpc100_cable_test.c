// SPDX-License-Identifier: GPL-2.0
/*
 * Every single fault in the header of every command that the encoder makes: each byte lost, and
 * each bit flipped. A second emulated panel gets the damaged command, and then the filler.
 */
#include <linux/kernel.h>
#include <string.h>

#include "bench/drpc100/rig.h"
#include "bench/drpc100/scenes.h"
#include "harness.h"

#define CACHE_FIRST	256
#define CACHE_PAGES	256
#define LOST		8
#define FAULTS_PER_BYTE	(LOST + 1)
#define ECHO		0xee

/* The commands that have no safe encoding. */
enum cause { TOP_ROWS, ROW_5, SYMBOL, LONE_CHARACTER, PICTURE, AVOIDABLE, CAUSES };

static const char *const cause_names[] = {
	"text in row 0 or 1, whose code becomes a burn's",
	"text from column 0 or 1 of row 5",
	"a degree or a dot in column 5 or 8",
	"one character in column 5 or 8, between pictures",
	"the erase or the burn of a picture",
	"avoidable",
};

static struct {
	long text_faults;
	long picture_faults;
	long writes[CAUSES];
	long stuck;
	long unforeseen;
	int most_spoilt;
} tally;

static struct rig rig, victim;
static struct drpc100_target target;
static FILE *nowhere;

/* Returns the panel's answer to a byte, or 0. */
static u8 feed(u8 byte)
{
	u8 reply[EMU_OUTPUT_BYTES];

	/* Nearly every damaged command is a violation, which the emulator would print. */
	swap(stderr, nowhere);
	emu_feed(victim.emu, &byte, 1);
	swap(stderr, nowhere);
	emu_advance(victim.emu, victim.emu->now_ns + 30 * EMU_MS);
	return emu_take_output(victim.emu, reply) ? reply[0] : 0;
}

/*
 * Sends a command with one fault, and returns whether the flash was written. The driver stops a
 * burn at an early answer, but a port may have taken all of it by then.
 */
static bool strike(const struct drpc100_op *op, size_t at, int bit)
{
	long before = victim.front->erases + victim.front->burns;
	u16 pages[DRPC100_MAX_AT_RISK];
	bool may_be_burning = drpc100_pages_at_risk(op, pages);
	u8 bytes[DRPC100_COMMAND_BYTES];
	size_t len = drpc100_op_pack(op, bytes);
	unsigned int sent = 0;

	bytes[at] ^= 1 << bit;
	for (size_t i = 0; i < len; i++)
		if (i != at || bit != LOST)
			feed(bytes[i]);

	while (sent <= DRPC100_COMMAND_BYTES && !feed(drpc100_filler(sent, may_be_burning)))
		sent++;
	tally.stuck += feed(ECHO) != ECHO;
	return victim.front->erases + victim.front->burns != before;
}

static enum cause cause_of(const struct drpc100_op *op, size_t at, int bit)
{
	bool string = op->type == DRPC100_OP_STRING;
	const u8 *code = &target.code[op->row][op->column];

	if (op->type == DRPC100_OP_ERASE || op->type == DRPC100_OP_BURN)
		return PICTURE;
	if (at || (!string && op->type != DRPC100_OP_SPECIAL))
		return AVOIDABLE;
	if (op->row < 2 && bit == (string ? 0 : 1))
		return TOP_ROWS;
	if (op->row == 5 && op->column < 2)
		return ROW_5;
	if (op->column != 5 && op->column != 8)
		return AVOIDABLE;
	if (!string)
		return SYMBOL;
	return code[-1] == DRPC100_NOT_TEXT && code[1] == DRPC100_NOT_TEXT ? LONE_CHARACTER :
									    AVOIDABLE;
}

/* Notes how much was spoilt in the pages that the driver expects damage in, and erases them. */
static void inspect_flash(const struct drpc100_op *op)
{
	u16 pages[DRPC100_MAX_AT_RISK];

	for (int i = drpc100_pages_at_risk(op, pages); i--;) {
		u8 *page = victim.front->flash[pages[i]];
		int spoilt = 0;

		for (int at = 0; at < FRONT_PAGE_BYTES; at++)
			spoilt += page[at] != 0xff;
		tally.most_spoilt = max(tally.most_spoilt, spoilt);
		memset(page, 0xff, FRONT_PAGE_BYTES);
		victim.front->erased[pages[i]] = 0;
	}
}

static void wipe_flash(void)
{
	memset(victim.front->flash, 0xff, sizeof(victim.front->flash));
	memset(victim.front->erased, 0, sizeof(victim.front->erased));
}

static bool flash_is_untouched(void)
{
	const u8 *flash = *victim.front->flash;

	for (int page = 0; page < FRONT_PAGES; page++)
		if (victim.front->erased[page])
			return false;
	return *flash == 0xff && !memcmp(flash, flash + 1, sizeof(victim.front->flash) - 1);
}

/* A picture may write its own page, and any other of the cache. */
static bool wrote_outside_the_cache(void)
{
	memset(victim.front->flash[CACHE_FIRST], 0xff, CACHE_PAGES * FRONT_PAGE_BYTES);
	memset(victim.front->erased + CACHE_FIRST, 0, CACHE_PAGES * sizeof(long));
	return !flash_is_untouched();
}

static void try_every_fault(const struct drpc100_op *op)
{
	bool picture = op->type == DRPC100_OP_ERASE || op->type == DRPC100_OP_BURN;
	size_t header = op->type == DRPC100_OP_CLEAR ? 1 :
			picture || op->type == DRPC100_OP_SHOW ? 3 : 4;

	for (size_t at = 0; at < header; at++) {
		for (int bit = 0; bit < FAULTS_PER_BYTE; bit++) {
			*(picture ? &tally.picture_faults : &tally.text_faults) += 1;
			if (!strike(op, at, bit))
				continue;
			if (picture) {
				tally.writes[PICTURE] += wrote_outside_the_cache();
				wipe_flash();
			} else {
				tally.writes[cause_of(op, at, bit)]++;
				inspect_flash(op);
			}
		}
	}
	tally.unforeseen += !flash_is_untouched();
}

static void show(const struct drpc100_frame *frame)
{
	target.frame = *frame;
	drpc100_target_read(&target);
	rig_show_target(&rig, &target);
}

static void show_scene(unsigned int picture, const char *text)
{
	struct drpc100_frame frame;

	scene_draw(&frame, &(struct scene){ picture, text });
	show(&frame);
}

FIXTURE(cable) {
};

FIXTURE_SETUP(cable)
{
	rig_open(&rig, CACHE_FIRST, CACHE_PAGES);
	rig_open(&victim, CACHE_FIRST, CACHE_PAGES);
	nowhere = fopen("/dev/null", "w");
	wipe_flash();
	rig.watch = try_every_fault;
}

FIXTURE_TEARDOWN(cable)
{
	rig_close(&rig);
	rig_close(&victim);
}

static void judge(struct __test_metadata *_metadata)
{
	printf("# %ld faults in text and %ld in pictures; %ld leave the panel stuck\n",
	       tally.text_faults, tally.picture_faults, tally.stuck);
	for (int cause = 0; cause < CAUSES; cause++)
		printf("# %5ld write the flash: %s\n", tally.writes[cause], cause_names[cause]);
	printf("# text spoils at most %d bytes of a page\n", tally.most_spoilt);

	EXPECT_EQ(0, tally.writes[AVOIDABLE]);
	EXPECT_EQ(0, tally.stuck);
	EXPECT_EQ(0, tally.unforeseen);
	/* The length, the characters, and the echoes among the filler. */
	EXPECT_LE(tally.most_spoilt, 1 + DRPC100_COLUMNS + 8);
	/* This shows that a write is noticed. */
	EXPECT_GT(tally.writes[TOP_ROWS], 0);
}

TEST_F(cable, the_benchmarks_scenes)
{
	for (const struct bench_case *test = bench_cases; test->name; test++)
		for (const struct scene *scene = test->scenes; scene->text; scene++)
			show_scene(scene->picture, scene->text);
	judge(_metadata);
}

/* A status screen whose figures change, a scrolling log, and typing. */
TEST_F(cable, ordinary_text)
{
	static const char prose[] =
		"eth0: link is up\nsshd: listening on 22\nntp: clock in step\nsda1: mounted\n"
		"cron: started\nvpn: connected\nbackup: 4,096 files\ndisk: 71% used\nfan: ok\n"
		"ups: on mains\ndhcp: lease renewed\nlogin: root\n";
	char text[sizeof(prose) + 200];

	for (int i = 0; i < 100; i++) {
		snprintf(text, sizeof(text),
			 "gateway-7    12:%02d:%02d\nload %d.%02d\ntemp %d°C\nfan: %d rpm\n"
			 "mem %d%%\nup %d min\nrx %d kB/s\neth0 10.0.0.7",
			 i / 60, i % 60, i / 40, i * 7 % 100, 40 + i / 3 % 12, 1200 + i % 7 * 10,
			 30 + i / 9, i / 6, i * i % 977);
		show_scene(0, text);
	}
	for (size_t len = 1; len < sizeof(prose); len++) {
		snprintf(text, len + 1, "%s", prose);
		show_scene(0, text);
	}
	judge(_metadata);
}

/* In every cell, between every two kinds of neighbour. */
TEST_F(cable, one_character_anywhere)
{
	const u64 neighbours[] = { 0, drpc100_font[DRPC100_DEGREE], 0x15 };
	const int kinds = ARRAY_SIZE(neighbours);

	for (int i = 0; i < DRPC100_ROWS * DRPC100_COLUMNS * kinds * kinds; i++) {
		int row = i % DRPC100_ROWS, column = i / DRPC100_ROWS % DRPC100_COLUMNS;
		int pair = i / (DRPC100_ROWS * DRPC100_COLUMNS);
		u64 left = neighbours[pair % kinds], right = neighbours[pair / kinds];
		struct drpc100_frame frame = { };
		long start_ns;

		/* The shadow is set, not drawn: only the character's own commands matter. */
		frame.cell[!row][12] = drpc100_font['x'];
		frame.cell[row][column + 1] = column + 1 < DRPC100_COLUMNS ? right : 0;
		if (column)
			frame.cell[row][column - 1] = left;
		rig.shadow = (struct drpc100_shadow){ true, frame };

		frame.cell[row][column] = drpc100_font['7'];
		start_ns = rig.emu->model_ns;
		show(&frame);
		ASSERT_EQ('7', rig.front->text[row][column]);
		if (!left || !right)
			ASSERT_LE(rig.emu->model_ns - start_ns, 60 * EMU_MS);
	}
	judge(_metadata);
}

TEST_HARNESS_MAIN
