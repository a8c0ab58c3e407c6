// SPDX-License-Identifier: GPL-2.0
/* After a byte that chooses the target, the input is a script. What compiles must suit a panel. */
#include "emulator/goldelox/sgc.h"
#include "gpu/drm/goldelox/native/parse.h"
#include "oledctl/script/script.h"
#include "panel.h"
#include "text.h"

#define IMAGE_NAME	"dots"
#define IMAGE_WIDTH	3
#define IMAGE_HEIGHT	2
#define IMAGE_BYTE	0x5a

enum { JUMP_UNLESS_ZERO = 0x0a, JUMP };

/* Whether each line has loaded the image. */
static bool *loaded;

/* A stand-in loader that opens no file. */
static char *load_image(struct script_image *image)
{
	size_t len;

	REQUIRE(image->width > 0 && image->height > 0);
	if (strcmp(image->name, IMAGE_NAME))
		return g_strdup("there is no such image");
	if (image->own_size) {
		if (image->width < IMAGE_WIDTH || image->height < IMAGE_HEIGHT)
			return g_strdup("there is no room for the image");
		image->width = IMAGE_WIDTH;
		image->height = IMAGE_HEIGHT;
	}
	len = image->width * image->height * sizeof(uint16_t);
	image->pixels = g_bytes_new_take(memset(g_malloc(len), IMAGE_BYTE, len), len);
	loaded[image->line] = true;
	return NULL;
}

static const struct script_step *step_at(const struct script *script, size_t index)
{
	return &g_array_index(script->steps, struct script_step, index);
}

/* Each step is one write, which the driver must take from a user without privilege. */
static void send_step(struct emu *emu, const uint8_t *bytes, const struct script_step *step)
{
	bool spe = ((struct panel *)emu->state)->protocol == PROTOCOL_SPE;
	struct goldelox_native native = { };

	for (size_t at = 0; at < step->len; at += native.len) {
		REQUIRE(goldelox_native_parse(bytes + at, step->len - at, &native));
		REQUIRE(!(native.flags & (GOLDELOX_NATIVE_WRITES_CARD | GOLDELOX_NATIVE_RUNS)));
		REQUIRE(spe == !!(native.flags & GOLDELOX_NATIVE_SPE));
		/* Skip objects: their effect depends on the card's contents. */
		if (!(native.flags & GOLDELOX_NATIVE_FROM_CARD))
			panel_command(emu, bytes + at, native.len);
	}
	REQUIRE(native.data_len == (step->reads ? spe + sizeof(uint16_t) : 0));
}

static void require_stored_image(const struct script *script, long first_sector, size_t code_len,
				 const uint8_t *command)
{
	int64_t at = ((command[7] << 16 | word_at(command + 8)) - first_sector) * SECTOR_BYTES;
	int64_t end = at + command[4] * command[5] * sizeof(uint16_t);

	REQUIRE(at > (int64_t)code_len && end <= script->bytes->len);
	REQUIRE(script->bytes->data[at] == IMAGE_BYTE);
	REQUIRE(!memcmp(script->bytes->data + at, script->bytes->data + at + 1, end - at - 1));
}

/* Runs each command once, in order, since a program need neither end nor reach them all. */
static void walk_program(struct emu *emu, const struct script *script, long sector, size_t code_len)
{
	g_autofree bool *starts = g_new0(bool, code_len + 1);
	const uint8_t *bytes = script->bytes->data;
	const struct sgc_command *command;

	REQUIRE(script->bytes->len > code_len && !(script->bytes->len % SECTOR_BYTES));
	REQUIRE(sector + script->bytes->len / SECTOR_BYTES - 1 <= LAST_PROGRAM_SECTOR);
	REQUIRE(script_starts_program(bytes[0]) && bytes[code_len] == EXIT_PROGRAM);

	for (size_t at = 0, len, index = 0; at < code_len; at += len) {
		const struct script_step *step = step_at(script, index);

		for (len = 1; !sgc_is_whole(emu->state, bytes + at, len, PROGRAM, &command); len++)
			REQUIRE(at + len < step->offset + step->len);
		REQUIRE(command);
		if (loaded[step->line])
			require_stored_image(script, sector, code_len, bytes + at);
		sgc_run(emu, command, bytes + at);
		starts[at] = true;
		index += at + len == step->offset + step->len;
	}

	for (size_t at = 0; at < code_len; at++) {
		size_t to;

		if (!starts[at] || (bytes[at] != JUMP && bytes[at] != JUMP_UNLESS_ZERO))
			continue;
		to = ((uint32_t)word_at(bytes + at + 1) << 16 | word_at(bytes + at + 3)) -
		     sector * SECTOR_BYTES;
		REQUIRE(to == code_len || (to < code_len && starts[to]));
	}
}

static void perform(const struct script *script, const struct script_target *target, int lines)
{
	struct emu *emu = panel_reset(target->spe, target->width, target->height);
	size_t len = 0;
	int line = 0;

	for (size_t i = 0; i < script->steps->len; i++) {
		const struct script_step *step = step_at(script, i);

		REQUIRE(step->offset == len && step->len && step->line > line);
		len += step->len;
		line = step->line;
		if (!target->program)
			send_step(emu, script->bytes->data + step->offset, step);
	}
	REQUIRE(line && line <= lines);
	if (target->program)
		walk_program(emu, script, target->sector, len);
	else
		REQUIRE(len == script->bytes->len);
	panel_require_no_violation(emu);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct script_target targets[] = {
		{ 160, 128, false, 0, load_image },
		{ 160, 128, true, 0, load_image },
		{ 96, 64, false, 0, load_image },
		{ 96, 64, true, LAST_PROGRAM_SECTOR - 2, load_image },
		{ 160, 128, false, 0, load_image, true },
		{ 96, 64, false, 0, load_image, true, 15, true },
	};
	struct input input = { data, size };
	const struct script_target *target = &targets[take_byte(&input) % ARRAY_SIZE(targets)];
	g_autofree char *text = text_from(input.next, input.left);
	g_autofree char *problem = NULL;
	struct script script;

	if (!text)
		return 0;
	loaded = g_new0(bool, text_lines(text) + 1);
	problem = script_compile(text, target, &script);
	if (problem)
		require_fair_problem(problem, text);
	else
		perform(&script, target, text_lines(text));
	script_free(&script);
	g_free(loaded);
	return 0;
}
