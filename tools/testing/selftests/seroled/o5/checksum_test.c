// SPDX-License-Identifier: GPL-2.0
/* The search for the checksum, and that it leaves the boards as it found them. */
#include "harness.h"
#include "o5.h"

#define DEVICES 3

static const char *const checksums[] = { "sum", "xor", "neg-sum", "not-sum" };

/* A board with its driver unbound, and what it held and had been sent by then. */
struct subject {
	struct device device;
	char held[512];
	long writes;
	long saves;
};

/* No setting keeps its default, so that restoring a default cannot pass. */
static void prepare(struct subject *subject, const char *label, const char *checksum, int vblack)
{
	static const char *const changes[] = {
		"luminance 105", "gain_red 1", "gain_green 2", "gain_blue 3", "gain_mono 4",
		"offset_red 5", "offset_green 6", "offset_blue 7", "offset_mono 8",
		"enable 0", "grayscale 1", "zoom 1",
	};
	struct device *device = &subject->device;

	device_find(device, label);
	o5_settled(device);
	o5_unbind(device);
	emu_ask(device, "set checksum %s", checksum);
	emu_ask(device, "set eyes %s", strcmp(label, "pair") ? label : "both");
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		emu_ask(device, "set left_%s", changes[i]);
		emu_ask(device, "set right_%s", changes[i]);
	}
	emu_set(device, "left_vblack", vblack);
	emu_set(device, "right_vblack", vblack);

	snprintf(subject->held, sizeof(subject->held), "%s", o5_held(device));
	subject->writes = emu_get(device, "writes");
	subject->saves = emu_get(device, "saves");
}

static long writes_to(const struct subject *subject)
{
	return emu_get(&subject->device, "writes") - subject->writes;
}

static void check_found(struct __test_metadata *_metadata, const struct subject *subject,
			const char *checksum)
{
	const struct device *device = &subject->device;

	ASSERT_STREQ("ready", o5_settled(device));
	/* Without a write, the right eye alone cannot show whether it takes sum or XOR. */
	if (!strcmp(emu_ask(device, "get eyes"), "right") && !strchr(checksum, '-'))
		checksum = "unknown";
	ASSERT_STREQ(checksum, device_read(device, "checksum") ?: "unknown");
	ASSERT_EQ(0, writes_to(subject));
	ASSERT_STREQ(subject->held, o5_held(device));
	ASSERT_EQ(subject->saves, emu_get(device, "saves"));
}

/* All four checksums differ for this packet, whichever eyes it is for. */
static void check_works(struct __test_metadata *_metadata, const struct device *device,
			const char *eye)
{
	ASSERT_EQ(0, device_write(device, format("%s/luminance", eye), "63"));
	ASSERT_TRUE(WAIT_FOR(emu_get(device, format("%s_luminance", eye)) == 63));
}

TEST(each_checksum_is_found_with_either_eye_or_both_and_nothing_changes)
{
	static const char *const labels[DEVICES] = { "pair", "left", "right" };
	struct subject subjects[DEVICES];

	for (size_t c = 0; c < ARRAY_SIZE(checksums); c++) {
		for (int i = 0; i < DEVICES; i++) {
			prepare(&subjects[i], labels[i], checksums[c], 200);
			ASSERT_EQ(0, device_bind(&subjects[i].device));
		}
		for (int i = 0; i < DEVICES; i++) {
			check_found(_metadata, &subjects[i], checksums[c]);
			check_works(_metadata, &subjects[i].device, i == 1 ? "left" : "right");
		}
	}
}

TEST(a_lone_eye_is_found_where_the_properties_promise_both)
{
	static const char *const eyes[] = { "left", "right" };
	struct subject subject;

	for (size_t c = 0; c < ARRAY_SIZE(checksums); c++) {
		for (size_t i = 0; i < ARRAY_SIZE(eyes); i++) {
			prepare(&subject, "pair", checksums[c], 0);
			emu_ask(&subject.device, "set eyes %s", eyes[i]);
			o5_bind(&subject.device);
			check_found(_metadata, &subject, checksums[c]);
			check_works(_metadata, &subject.device, eyes[i]);
		}
	}
}

TEST(a_board_is_found_however_its_readback_is_laid_out)
{
	static const char *const layouts[] = { "scrambled", "text", "counted", "short" };
	struct subject subject;

	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		prepare(&subject, "right", checksums[i % 2], 50);
		emu_ask(&subject.device, "set layout %s", layouts[i]);
		o5_bind(&subject.device);
		check_found(_metadata, &subject, checksums[i % 2]);
		check_works(_metadata, &subject.device, "right");
	}
}

TEST(with_only_tx_wired_it_works_with_sum_until_told_otherwise)
{
	struct subject subject;
	struct device *pair = &subject.device;

	prepare(&subject, "pair", "sum", 50);
	emu_set(pair, "replies", 0);
	ASSERT_STREQ("unconfirmed", o5_bind(pair));
	ASSERT_STREQ("sum", device_read(pair, "checksum"));
	ASSERT_EQ(0, writes_to(&subject));
	check_works(_metadata, pair, "left");
	ASSERT_EQ(ENODATA, o5_read_error(pair, "left/readback"));

	/* What went out with the wrong checksum is sent again with the new one. */
	emu_ask(pair, "set checksum neg-sum");
	ASSERT_EQ(0, device_write(pair, "right/luminance", "7"));
	ASSERT_EQ(105, emu_get(pair, "right_luminance"));
	ASSERT_EQ(0, device_write(pair, "checksum", "neg-sum\n"));
	ASSERT_TRUE(WAIT_FOR(emu_get(pair, "right_luminance") == 7));
	ASSERT_STREQ("unconfirmed", device_read(pair, "state"));
	ASSERT_STREQ("neg-sum", device_read(pair, "checksum"));

	emu_set(pair, "replies", 1);
	ASSERT_EQ(0, o5_read_error(pair, "left/readback"));
	ASSERT_STREQ("ready", o5_settled(pair));

	emu_ask(pair, "set checksum xor");
	ASSERT_EQ(0, device_write(pair, "checksum", "auto"));
	ASSERT_STREQ("xor", device_read(pair, "checksum"));
}

TEST_HARNESS_MAIN
