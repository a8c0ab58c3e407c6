// SPDX-License-Identifier: GPL-2.0
/*
 * The input is two writers' data for the DRPC100's text node. Bytes that never occur in UTF-8
 * control the test.
 */
#include "bench/drpc100/grid.h"
#include "fuzz.h"
#include "gpu/drm/drpc100/encoder.h"
#include "gpu/drm/drpc100/text.h"

enum { LOSE_PANEL = 0xfc, CLOSE, OTHER_WRITER, PAINT };
/* Taken from the panel's document, to be independent of protocol.c. */
enum { STRING = 0x04, SPECIAL = 0x07, CLEAR = 0xfc };

static void obey(struct drpc100_grid *shown, const uint8_t *bytes, size_t len)
{
	const uint8_t *text = bytes + 4;

	if (bytes[0] == CLEAR) {
		REQUIRE(len == 1);
		memset(shown, ' ', sizeof(*shown));
		return;
	}

	REQUIRE(bytes[0] == STRING || bytes[0] == SPECIAL);
	REQUIRE(len >= 4 && bytes[1] < DRPC100_ROWS && bytes[2] < DRPC100_COLUMNS);
	if (bytes[0] == SPECIAL) {
		REQUIRE(len == 4 && (bytes[3] == DRPC100_DEGREE || bytes[3] == DRPC100_DOT));
		shown->code[bytes[1]][bytes[2]] = bytes[3];
		return;
	}

	REQUIRE(bytes[3] && len == 4U + bytes[3] && bytes[2] + bytes[3] <= DRPC100_COLUMNS);
	for (int i = 0; i < bytes[3]; i++) {
		REQUIRE(text[i] >= ' ' && text[i] < DRPC100_CODES);
		shown->code[bytes[1]][bytes[2] + i] = text[i];
	}
}

static void paint(const struct drpc100_text *text, struct drpc100_shadow *shadow,
		  struct drpc100_grid *shown)
{
	static const struct drpc100_cache no_pages;
	uint8_t bytes[DRPC100_COMMAND_BYTES];
	struct drpc100_target target;
	enum drpc100_plan plan;
	struct drpc100_op op;
	int sent = 0;

	frame_from_grid(&target.frame, &text->grid);
	drpc100_target_read(&target);
	while ((plan = drpc100_plan(shadow, &no_pages, &target, &op)) != DRPC100_PLAN_DONE) {
		/* At worst a clear, and then a command for each cell. */
		REQUIRE(plan == DRPC100_PLAN_SEND && sent++ <= DRPC100_ROWS * DRPC100_COLUMNS);
		obey(shown, bytes, drpc100_op_pack(&op, bytes));
		drpc100_shadow_apply(shadow, &no_pages, &op);
	}
	REQUIRE(!memcmp(shown, &text->grid, sizeof(*shown)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct drpc100_parser parsers[2] = { };
	struct drpc100_shadow shadow = { };
	struct drpc100_text text = { };
	struct drpc100_grid shown = { };
	int writer = 0;

	drpc100_text_clear(&text);
	for (size_t i = 0; i < size; i++) {
		switch (data[i]) {
		case LOSE_PANEL:
			shadow.known = false;
			memset(&shown, DRPC100_NOT_TEXT, sizeof(shown));
			break;
		case CLOSE:
			drpc100_text_finish(&text, &parsers[writer]);
			break;
		case OTHER_WRITER:
			writer = !writer;
			break;
		case PAINT:
			paint(&text, &shadow, &shown);
			break;
		default:
			drpc100_text_write(&text, &parsers[writer], data + i, 1);
		}
		REQUIRE(text.row < DRPC100_ROWS && text.column <= DRPC100_COLUMNS);
		REQUIRE(parsers[writer].escape_len < DRPC100_ESCAPE_BYTES);
	}
	paint(&text, &shadow, &shown);

	/* No unfinished sequence can swallow a form feed. */
	drpc100_text_write(&text, &parsers[writer], (const uint8_t *)"\fok", 3);
	REQUIRE(!memcmp(&text.grid, "ok ", 3) && !text.row && text.column == 2);
	return 0;
}
