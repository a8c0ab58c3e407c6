// SPDX-License-Identifier: GPL-2.0
/* Every command, from its attribute to the board's own state. */
#include <fcntl.h>
#include <signal.h>

#include "harness.h"
#include "o5.h"

#define FACTORY	"luminance=192 vblack=103 gain=128,128,128,128 offset=48,48,48,48 " \
		"enable=1 grayscale=0 zoom=0"

static const struct setting {
	const char *name;
	int max;
	int factory;
} settings[] = {
	{ "luminance", 255, 192 }, { "vblack", 255, 103 },
	{ "gain_red", 255, 128 }, { "gain_green", 255, 128 },
	{ "gain_blue", 255, 128 }, { "gain_mono", 255, 128 },
	{ "offset_red", 127, 48 }, { "offset_green", 127, 48 },
	{ "offset_blue", 127, 48 }, { "offset_mono", 127, 48 },
	{ "enable", 1, 1 }, { "grayscale", 1, 0 }, { "zoom", 1, 0 },
	{ }
};

static struct device pair;

#define WRITE(attribute, text)	ASSERT_EQ(0, device_write(&pair, attribute, text))
#define READS(attribute, text)	ASSERT_STREQ(text, device_read(&pair, attribute) ?: "an error")
#define UNKNOWN(attribute)	ASSERT_EQ(ENODATA, o5_read_error(&pair, attribute))
#define HOLDS(field, value)	ASSERT_TRUE(WAIT_FOR(emu_get(&pair, field) == (value)))

/* A reply shows that the emulator has seen every packet before its request. */
#define CATCH_UP()		ASSERT_EQ(0, o5_read_error(&pair, "left/readback"))

FIXTURE(o5) {
	long writes;
	long saves;
};

FIXTURE_SETUP(o5)
{
	device_find(&pair, "pair");
	WRITE("both/load", "factory");
	CATCH_UP();
	o5_unbind(&pair);
	emu_ask(&pair, "received");
	self->writes = emu_get(&pair, "writes");
	self->saves = emu_get(&pair, "saves");
	ASSERT_STREQ("ready", o5_bind(&pair));
}

FIXTURE_TEARDOWN(o5)
{
}

TEST_F(o5, each_setting_reaches_only_the_eyes_addressed_in_one_packet)
{
	long writes = self->writes;

	for (const struct setting *s = settings; s->name; s++) {
		WRITE(format("left/%s", s->name), format("%d", s->max - s->factory));
		HOLDS(format("left_%s", s->name), s->max - s->factory);
		ASSERT_EQ(s->factory, emu_get(&pair, format("right_%s", s->name)));

		WRITE(format("both/%s", s->name), format("%#x", s->max));
		WRITE(format("right/%s", s->name), "0");
		writes += 3;
		HOLDS("writes", writes);
		ASSERT_EQ(s->max, emu_get(&pair, format("left_%s", s->name)));
		ASSERT_EQ(0, emu_get(&pair, format("right_%s", s->name)));

		READS(format("left/%s", s->name), format("%d", s->max));
		READS(format("right/%s", s->name), "0");
		UNKNOWN(format("both/%s", s->name));
	}
	ASSERT_EQ(self->saves, emu_get(&pair, "saves"));
}

TEST_F(o5, gain_and_offset_set_the_colours_and_leave_mono_unknown)
{
	for (int mono = 0; mono <= 1; mono++) {
		emu_set(&pair, "all_sets_mono", mono);
		WRITE("both/load", "factory");
		WRITE("both/gain", "200");
		WRITE("both/offset", "010");
		CATCH_UP();
		ASSERT_NE(NULL, strstr(o5_held(&pair),
				       mono ? "gain=200,200,200,200 offset=10,10,10,10" :
					      "gain=200,200,200,128 offset=10,10,10,48"));
		READS("both/gain", "200");
		READS("left/offset_blue", "10");
		UNKNOWN("left/gain_mono");
		UNKNOWN("left/offset_mono");
		WRITE("left/gain_green", "1");
		UNKNOWN("left/gain");
		READS("right/gain", "200");
	}
}

TEST_F(o5, values_are_unknown_until_the_factory_settings_are_loaded)
{
	for (const struct setting *s = settings; s->name; s++) {
		UNKNOWN(format("left/%s", s->name));
		emu_set(&pair, format("left_%s", s->name), s->max - s->factory);
	}
	ASSERT_EQ(self->writes, emu_get(&pair, "writes"));

	WRITE("left/load", "factory\n");
	CATCH_UP();
	ASSERT_STREQ(FACTORY, emu_ask(&pair, "settings left now"));
	for (const struct setting *s = settings; s->name; s++) {
		READS(format("left/%s", s->name), format("%d", s->factory));
		UNKNOWN(format("right/%s", s->name));
	}
	READS("left/gain", "128");
	READS("left/offset", "48");
}

TEST_F(o5, only_save_writes_the_memory_and_load_brings_it_back)
{
	for (int all = 0; all <= 1; all++) {
		emu_set(&pair, "saves_all", all);
		WRITE("both/luminance", format("%d", 30 + all));
		WRITE("both/vblack", "90");
		WRITE("both/save", "1\n");
		WRITE("both/luminance", "40");
		WRITE("both/vblack", "91");
		WRITE("right/load", "saved");
		CATCH_UP();

		ASSERT_EQ(self->saves + 2 * (all + 1), emu_get(&pair, "saves"));
		ASSERT_EQ(40, emu_get(&pair, "left_luminance"));
		ASSERT_EQ(30 + all, emu_get(&pair, "right_luminance"));
		ASSERT_EQ(all ? 90 : 91, emu_get(&pair, "right_vblack"));
		READS("left/luminance", "40");
		UNKNOWN("right/luminance");
		UNKNOWN("right/vblack");
	}
}

TEST_F(o5, save_includes_a_brightness_that_was_still_unsent)
{
	for (int i = 1; i <= 5; i++)
		WRITE("backlight/*-left/brightness", format("%d", i));
	WRITE("left/save", "1");
	CATCH_UP();
	ASSERT_NE(NULL, strstr(emu_ask(&pair, "settings left saved"), "luminance=5 "));
}

static void ignore_signal(int number)
{
}

/* The signal comes earlier and later in the 25 ms for which the packet waits its turn. */
TEST_F(o5, a_signal_does_not_repeat_a_save)
{
	struct sigaction action = { .sa_handler = ignore_signal, .sa_flags = SA_RESTART };
	int save = open(device_path(&pair, "left/save"), O_WRONLY);

	ASSERT_EQ(0, sigaction(SIGALRM, &action, NULL));
	for (int ms = 1; ms <= 20; ms++) {
		ualarm(1000 * ms, 0);
		ASSERT_EQ(1, write(save, "1", 1));
	}
	ualarm(0, 0);
	CATCH_UP();
	ASSERT_EQ(self->saves + 20, emu_get(&pair, "saves"));
}

TEST_F(o5, readback_is_the_raw_reply_of_one_eye)
{
	emu_set(&pair, "right_luminance", 0x0a);
	READS("left/readback", "c0 80 30 80 30 80 30 80 30 01 67");
	READS("right/readback", "0a 80 30 80 30 80 30 80 30 01 67");
	ASSERT_EQ(ENOENT, o5_read_error(&pair, "both/readback"));
}

TEST_F(o5, a_bad_value_is_refused_and_nothing_is_sent)
{
	static const char *const nonsense[] = { "\n", "-1", "1.5", "1 2", "ff", "0x", NULL };
	long bytes = emu_get(&pair, "bytes_in");

	for (const struct setting *s = settings; s->name; s++)
		ASSERT_EQ(-ERANGE, device_write(&pair, format("both/%s", s->name),
						format("%d", s->max + 1)));
	ASSERT_EQ(-ERANGE, device_write(&pair, "left/offset", "128"));
	for (const char *const *text = nonsense; *text; text++)
		ASSERT_EQ(-EINVAL, device_write(&pair, "left/gain", *text));
	ASSERT_EQ(-EINVAL, device_write(&pair, "left/save", "0"));
	ASSERT_EQ(-EINVAL, device_write(&pair, "left/load", "1"));
	ASSERT_EQ(-EINVAL, device_write(&pair, "checksum", "crc"));

	WRITE("left/zoom", "1");
	HOLDS("left_zoom", 1);
	/* The setting, and the readback request that confirms it */
	ASSERT_EQ(bytes + 2 * 3, emu_get(&pair, "bytes_in"));
}

TEST_F(o5, resume_restores_the_settings_of_a_board_that_lost_power)
{
	char before[512];

	for (int other_way = 0; other_way <= 1; other_way++) {
		emu_set(&pair, "all_sets_mono", other_way);
		emu_set(&pair, "saves_all", other_way);
		WRITE("both/vblack", "80");
		WRITE("left/load", "saved");
		WRITE("right/load", "factory");
		WRITE("both/gain_mono", "1");
		WRITE("both/gain", "2");
		WRITE("left/gain_red", "3");
		WRITE("both/offset", "4");
		WRITE("both/offset_mono", "5");
		WRITE("right/enable", "0");
		WRITE("backlight/*-left/brightness", "6");
		CATCH_UP();
		snprintf(before, sizeof(before), "%s", o5_held(&pair));

		emu_set(&pair, "supply", 0);
		emu_set(&pair, "supply", 1);
		ASSERT_STRNE(before, o5_held(&pair));
		ASSERT_EQ(0, suspend_and_resume());
		CATCH_UP();
		ASSERT_STREQ(before, o5_held(&pair));
	}
	ASSERT_EQ(self->saves, emu_get(&pair, "saves"));
}

TEST(a_single_board_has_only_its_own_eye)
{
	struct device left;

	device_find(&left, "left");
	ASSERT_EQ(0, device_write(&left, "both/luminance", "33"));
	ASSERT_TRUE(WAIT_FOR(emu_get(&left, "left_luminance") == 33));
	ASSERT_TRUE(device_reads(&left, "both/luminance", "33"));
	ASSERT_TRUE(device_reads(&left, "backlight/*-left/brightness", "33"));
	ASSERT_EQ(ENOENT, o5_read_error(&left, "right/luminance"));
	ASSERT_EQ(ENOENT, o5_read_error(&left, "backlight/*-right/brightness"));
}

TEST_HARNESS_MAIN
