// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "panel.h"

#define MAX_SCALE	8

static const char *size = "1", *ink = "white", *paper = "black", *centred;

static uint32_t colour_argument(const char *option, const char *text)
{
	uint32_t rgb;

	if (!colour_parse(text, &rgb))
		fail_usage("%s must be %s, not '%s'", option, colour_choices(), text);
	return rgb;
}

static int width_of(const char *row)
{
	return g_utf8_strlen(row, -1);
}

/* The DRPC100 has characters of its own, which cost no burn. */
static void write_characters(struct panel *panel, char **rows, int columns, int room)
{
	g_autoptr(GString) text = g_string_new("\f");
	const struct device *device = panel->device;
	int fd;

	for (int i = 0; centred && i < (room - (int)g_strv_length(rows)) / 2; i++)
		g_string_append_c(text, '\n');
	for (char **row = rows; *row; row++)
		g_string_append_printf(text, "%*s%s%s",
				       centred ? (columns - width_of(*row)) / 2 : 0, "", *row,
				       row[1] ? "\n" : "");

	panel_claim(panel);
	fd = device_open(panel->device, "*-text", O_WRONLY);
	progress_start(device->label, device_wire_ms(device, text->len));
	if (write(fd, text->str, text->len) != (ssize_t)text->len || fsync(fd) || close(fd))
		fail("%s: %s", device->label, errno == ENOSPC || errno == EDQUOT ?
		     "rotated text needs a burn; see iei,cache-pages and burns_per_hour" :
		     device_explain(device, errno));
	progress_end();
}

static void draw_characters(struct panel *panel, char **rows, int scale, uint32_t ink_rgb,
			    uint32_t paper_rgb)
{
	const struct canvas *canvas = &panel->canvas;
	struct picture *picture = picture_new(canvas);
	int height = GLYPH_HEIGHT * scale, width = GLYPH_WIDTH * scale;
	int y = centred ? (canvas->height - (int)g_strv_length(rows) * height) / 2 : 0;

	for (int i = 0; i < canvas->width * canvas->height; i++)
		picture->rgb[i] = paper_rgb;
	for (; *rows; rows++, y += height)
		lettering_draw(picture, centred ? (canvas->width - width_of(*rows) * width) / 2 : 0,
			       y, *rows, scale, ink_rgb);
	dither_none(picture);
	panel_show(panel, picture);
}

static int run(char **args)
{
	int scale = argument_number("--size", size, 1, MAX_SCALE), columns, room;
	uint32_t paper_rgb = colour_argument("--background", paper);
	uint32_t ink_rgb = colour_argument("--colour", ink);
	struct panel panel;
	char **rows;
	bool native;

	panel_open(&panel);
	/* Without this, red text would round to black. */
	if (panel.canvas.mono) {
		ink_rgb = ink_rgb ? WHITE : 0;
		paper_rgb = paper_rgb ? WHITE : 0;
	}
	native = device_node(panel.device, "*-text") && scale == 1 && ink_rgb && !paper_rgb;
	columns = panel.canvas.width / (GLYPH_WIDTH * scale);
	room = panel.canvas.height / (GLYPH_HEIGHT * scale);

	rows = lettering_wrap(!*args || g_strv_equal((const char *const *)args, WORDS("-")) ?
			      textfile_read("-") : g_strjoinv(" ", args), columns, native);
	if ((int)g_strv_length(rows) > room) {
		notice("%s: the text takes %u rows of %d characters, and only the first %d fit",
		       panel.device->label, g_strv_length(rows), columns, room);
		rows[room] = NULL;
	}

	if (native)
		write_characters(&panel, rows, columns, room);
	else
		draw_characters(&panel, rows, scale, ink_rgb, paper_rgb);
	return EXIT_SUCCESS;
}

const struct command text_command = {
	.name = "text",
	.usage = "[WORD]...",
	.summary = "show text on a panel",
	.help = "The words, or else standard input, replace what the panel shows. Lines wrap\n"
		"at spaces. On a DRPC100, plain text at size 1 costs no burn.\n\n"
		"Examples:\n"
		"  oledctl text --size 3 --centre --colour yellow 21°C\n"
		"  ip -brief address | oledctl text\n",
	.most = ANY_NUMBER,
	.flags = { (const struct flag []){
		{ "size", "N", &size, "enlarge the 6x8 characters 1 to 8 times" },
		{ "colour", "NAME", &ink, "a name or #rrggbb (default: white)" },
		{ "color", "NAME", &ink },
		{ "background", "NAME", &paper, "likewise (default: black)" },
		{ "centre", NULL, &centred, "put it in the middle" },
		{ "center", NULL, &centred },
		{ }
	} },
	.run = run,
};
