// SPDX-License-Identifier: GPL-2.0
/*
 * A DRPC100's text node. A stored page cannot be read back into the framebuffer, so this node
 * is the only way to draw over one.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/panel.h"
#include "drpc100/frame.h"

#define OVER_PAGE	"\033[Lo"
#define ONLY_TEXT	"a stored page cannot be read back, so only plain text, bars and graphs " \
			"can go over it; use 'show' or 'clear' first"
#define UNTOUCHED	(DRPC100_NOT_TEXT - 1)

static bool has_source(const struct panel *panel, const char *name)
{
	g_autofree char *source = device_read(panel->device, "source");

	return !g_strcmp0(source, name);
}

bool characters_over_page(const struct panel *panel)
{
	g_autofree char *page = device_read(panel->device, "show_page");

	/* The boot logo stays under text, but nobody chose it, so it gives way to pixels. */
	if (has_source(panel, "none"))
		return panel->in_cells;
	if (has_source(panel, "text-on-page"))
		return panel->in_cells || g_strcmp0(page, "0");
	return has_source(panel, "page");
}

void characters_recall(const struct panel *panel, struct picture *picture)
{
	g_autofree char *source = device_read(panel->device, "source");
	g_autofree char *text = device_read(panel->device, "text");
	const char *at = text;

	if (!source || !g_str_has_prefix(source, "text"))
		return;
	if (!text)
		fail("%s: %s", panel->device->label, device_explain(panel->device, errno));
	if (strcmp(source, "text-on-framebuffer"))
		picture_fill(picture, &(struct area){ 0, 0, DRPC100_WIDTH, DRPC100_HEIGHT }, 0);

	/* The last spaces have been cut off the attribute. */
	for (int cell = 0; cell < DRPC100_ROWS * DRPC100_COLUMNS; cell++) {
		struct area area = {
			cell % DRPC100_COLUMNS * GLYPH_WIDTH, cell / DRPC100_COLUMNS * GLYPH_HEIGHT,
			GLYPH_WIDTH, GLYPH_HEIGHT
		};
		gunichar character = g_utf8_get_char(at) ?: ' ';

		at = *at ? g_utf8_next_char(at) : at;
		if (character != '~') {
			picture_fill(picture, &area, 0);
			lettering_put(picture, area.x, area.y, character, 1, WHITE);
		}
	}
}

static void write_text(struct panel *panel, const char *text)
{
	struct device *device = panel->device;
	int fd = device_open(device, "*-text", O_WRONLY);
	ssize_t len = strlen(text);

	progress_start(device->label, device_wire_ms(device, len));
	progress_watch(burns_hold_up, device);
	if (write(fd, text, len) != len || fsync(fd) || close(fd))
		fail("%s: %s%s", device->label,
		     errno == ENOSPC || errno == EDQUOT ? "rotated text needs a burn: " : "",
		     device_explain(device, errno));
	progress_end();
}

void characters_show_page(struct panel *panel, long page, bool keep)
{
	g_autofree char *wanted = g_strdup_printf("%ld", page);
	g_autofree char *shown = device_read(panel->device, "show_page");

	if (g_strcmp0(shown, wanted)) {
		attribute_set(attributes_named(panel->device, "show_page")->pdata[0], wanted);
		keep = false;
	}
	panel->wipe_text = !keep;
}

/* Returns a cell's character code, UNTOUCHED or DRPC100_NOT_TEXT. */
static u8 read_cell(const struct picture *picture, int row, int column)
{
	int left = column * GLYPH_WIDTH, width = MIN(GLYPH_WIDTH, DRPC100_WIDTH - left);
	const uint32_t *rgb = picture->rgb + row * GLYPH_HEIGHT * DRPC100_WIDTH + left;
	int untouched = 0;
	u64 cell = 0;

	for (int y = 0; y < GLYPH_HEIGHT; y++, rgb += DRPC100_WIDTH) {
		for (int x = 0; x < width; x++) {
			untouched += rgb[x] == TRANSPARENT;
			cell |= (u64)(rgb[x] == WHITE) << (8 * y + GLYPH_WIDTH - 1 - x);
		}
	}
	if (untouched == width * GLYPH_HEIGHT)
		return UNTOUCHED;
	return untouched ? DRPC100_NOT_TEXT : drpc100_font_match(cell);
}

static void append_code(GString *text, u8 code)
{
	if (drpc100_font_symbol(code))
		g_string_append(text, drpc100_font_symbol(code));
	else
		g_string_append_c(text, code);
}

static void append_over_page(const struct panel *panel, GString *text,
			     const struct picture *picture)
{
	for (int row = 0; row < DRPC100_ROWS; row++) {
		u8 last = UNTOUCHED;

		for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
			u8 code = read_cell(picture, row, column);

			if (code == DRPC100_NOT_TEXT ||
			    (code != UNTOUCHED && column == DRPC100_COLUMNS))
				fail("%s: " ONLY_TEXT, panel->device->label);
			if (code != UNTOUCHED && last == UNTOUCHED)
				g_string_append_printf(text, "\033[%d;%dH", row + 1, column + 1);
			if (code != UNTOUCHED)
				append_code(text, code);
			last = code;
		}
	}
}

/* It ends after the last character, where the node's next writer goes on. */
static void append_screen(GString *text, const struct picture *picture)
{
	size_t end = text->len;

	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			u8 code = read_cell(picture, row, column);

			append_code(text, code);
			end = code == ' ' ? end : text->len;
		}
	}
	g_string_truncate(text, end);
}

void characters_send(struct panel *panel, const struct picture *picture)
{
	GString *text = g_string_new(NULL);

	if (panel->over_page) {
		if (panel->wipe_text || !has_source(panel, "text-on-page"))
			g_string_append(text, OVER_PAGE);
		append_over_page(panel, text, picture);
	} else {
		g_string_append_c(text, '\f');
		append_screen(text, picture);
		/* Other programs find the text in the framebuffer, and can draw beside it. */
		panel_claim(panel);
		panel_write(panel, picture);
	}
	write_text(panel, text->str);
	g_string_free(text, true);
}
