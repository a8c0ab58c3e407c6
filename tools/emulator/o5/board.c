// SPDX-License-Identifier: GPL-2.0
/* The boards' power-up, and what can be seen of them and changed from outside. */
#include <limits.h>
#include <string.h>

#include "o5.h"

#define AT(member)		offsetof(struct o5, member)
#define NOW(eye, member)	AT(boards[eye].now.member)

static const struct emu_field fields[] = {
	{ "checksum", AT(checksum), 0, EMU_WORDS("sum", "xor", "neg-sum", "not-sum"),
	  "the one that the boards take" },
	{ "eyes", AT(eyes), 0, EMU_WORDS("both", "left", "right"), "the boards on the line" },
	{ "replies", AT(replies), 1, NULL, "the host's RX is wired" },
	{ "layout", AT(layout), 0, EMU_WORDS("plain", "scrambled", "text", "counted", "short"),
	  "of the readback" },
	{ "all_sets_mono", AT(all_sets_mono), 1, NULL, "gain and offset for all include mono" },
	{ "saves_all", AT(saves_all), 1, NULL, "Vblack and on/off are saved too" },
	{ "window_ms", AT(window_ms), INT_MAX, NULL,
	  "with no packet by then, a board goes to manual mode; 0 is never" },
	{ "resync_ms", AT(resync_ms), 60000, NULL, "silence that drops half a packet" },
	{ "checks_gap", AT(checks_gap), 1, NULL, "a short gap between packets is a violation" },
	{ "ignore", AT(ignore), INT_MAX, NULL, "lose the Nth next valid write" },
	{ "mute_after", AT(mute_after), INT_MAX, NULL, "clear 'replies' at the Nth next write" },
	{ "packets", AT(packets), 0, NULL, "packets so far, valid or not" },
	{ "bad_checksums", AT(bad_checksums), 0, NULL, "packets with a wrong checksum" },
	{ "partial_packets", AT(partial_packets), 0, NULL, "packets that were left unfinished" },
	{ "early_packets", AT(early_packets), 0, NULL, "packets within 1 s of power-up" },
	{ "writes", AT(writes), 0, NULL, "packets taken, other than readback requests" },
	{ "saves", AT(saves), 0, NULL, "times that a board wrote its memory" },
	{ "readbacks", AT(readbacks), 0, NULL, "readback requests taken" },
	{ "left_luminance", NOW(LEFT, luminance), 255, NULL, "setting" },
	{ "left_vblack", NOW(LEFT, vblack), 255, NULL, "setting" },
	{ "left_gain_red", NOW(LEFT, gain[RED]), 255, NULL, "setting" },
	{ "left_gain_green", NOW(LEFT, gain[GREEN]), 255, NULL, "setting" },
	{ "left_gain_blue", NOW(LEFT, gain[BLUE]), 255, NULL, "setting" },
	{ "left_gain_mono", NOW(LEFT, gain[MONO]), 255, NULL, "setting" },
	{ "left_offset_red", NOW(LEFT, offset[RED]), 127, NULL, "setting" },
	{ "left_offset_green", NOW(LEFT, offset[GREEN]), 127, NULL, "setting" },
	{ "left_offset_blue", NOW(LEFT, offset[BLUE]), 127, NULL, "setting" },
	{ "left_offset_mono", NOW(LEFT, offset[MONO]), 127, NULL, "setting" },
	{ "left_enable", NOW(LEFT, enable), 1, NULL, "setting" },
	{ "left_grayscale", NOW(LEFT, grayscale), 1, NULL, "setting" },
	{ "left_zoom", NOW(LEFT, zoom), 1, NULL, "setting" },
	{ "left_first_ms", AT(boards[LEFT].first_packet_ms), 0, NULL,
	  "from power-up to the first packet that it took, or 0" },
	{ "right_luminance", NOW(RIGHT, luminance), 255, NULL, "setting" },
	{ "right_vblack", NOW(RIGHT, vblack), 255, NULL, "setting" },
	{ "right_gain_red", NOW(RIGHT, gain[RED]), 255, NULL, "setting" },
	{ "right_gain_green", NOW(RIGHT, gain[GREEN]), 255, NULL, "setting" },
	{ "right_gain_blue", NOW(RIGHT, gain[BLUE]), 255, NULL, "setting" },
	{ "right_gain_mono", NOW(RIGHT, gain[MONO]), 255, NULL, "setting" },
	{ "right_offset_red", NOW(RIGHT, offset[RED]), 127, NULL, "setting" },
	{ "right_offset_green", NOW(RIGHT, offset[GREEN]), 127, NULL, "setting" },
	{ "right_offset_blue", NOW(RIGHT, offset[BLUE]), 127, NULL, "setting" },
	{ "right_offset_mono", NOW(RIGHT, offset[MONO]), 127, NULL, "setting" },
	{ "right_enable", NOW(RIGHT, enable), 1, NULL, "setting" },
	{ "right_grayscale", NOW(RIGHT, grayscale), 1, NULL, "setting" },
	{ "right_zoom", NOW(RIGHT, zoom), 1, NULL, "setting" },
	{ "right_first_ms", AT(boards[RIGHT].first_packet_ms), 0, NULL,
	  "from power-up to the first packet that it took, or 0" },
	{ }
};

static void init(struct emu *emu)
{
	struct o5 *o5 = emu->state;

	o5->replies = true;
	o5->window_ms = 4000;
	o5->resync_ms = 20;
	o5->checks_gap = true;
	for (int eye = 0; eye < EYES; eye++) {
		o5->boards[eye].now = o5_factory;
		o5->boards[eye].saved = o5_factory;
	}
}

static void start(struct emu *emu)
{
	struct o5 *o5 = emu->state;

	o5->line = (struct line){ };
	emu->timer_ns = emu->now_ns;
	for (struct board *board = o5->boards; board < o5->boards + EYES; board++) {
		board->first_packet_ms = 0;
		/* Settings from the command line are what the boards had saved. */
		if (emu->starts == 1) {
			board->saved = board->now;
		} else {
			board->now = o5_factory;
			o5_load_saved(o5, board);
		}
	}
}

static const char *print_settings(struct emu *emu, char **argv, FILE *out)
{
	const struct o5 *o5 = emu->state;
	const struct board *board = &o5->boards[strcmp(argv[0], "left") ? RIGHT : LEFT];
	const struct settings *s = strcmp(argv[1], "now") ? &board->saved : &board->now;

	if (strcmp(argv[0], "left") && strcmp(argv[0], "right"))
		return "the eye is left or right";
	if (strcmp(argv[1], "now") && strcmp(argv[1], "saved"))
		return "the settings are those of now, or saved";

	fprintf(out, "luminance=%ld vblack=%ld gain=%ld,%ld,%ld,%ld offset=%ld,%ld,%ld,%ld",
		s->luminance, s->vblack, s->gain[RED], s->gain[GREEN], s->gain[BLUE], s->gain[MONO],
		s->offset[RED], s->offset[GREEN], s->offset[BLUE], s->offset[MONO]);
	fprintf(out, " enable=%ld grayscale=%ld zoom=%ld", s->enable, s->grayscale, s->zoom);
	return NULL;
}

static const char *print_received(struct emu *emu, char **argv, FILE *out)
{
	struct o5 *o5 = emu->state;

	for (int i = 0; i < o5->history_len; i++)
		fprintf(out, "%s%02x %02x %02x", i ? ", " : "", o5->history[i][0],
			o5->history[i][1], o5->history[i][2]);
	o5->history_len = 0;
	return NULL;
}

static const struct emu_command commands[] = {
	{ "settings", "left|right now|saved: a board's settings", 2, print_settings },
	{ "received", "the writes taken since the last call, up to 64", 0, print_received },
	{ }
};

static const struct emu_model o5_model = {
	.name = "o5",
	.baud = 9600,
	.state_size = sizeof(struct o5),
	.fields = fields,
	.commands = commands,
	.init = init,
	.start = start,
	.receive = o5_take_byte,
	.timer = o5_tick,
};

EMU_REGISTER(o5_model);
