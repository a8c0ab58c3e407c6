// SPDX-License-Identifier: GPL-2.0
/* What a board does with a packet. */
#include <string.h>

#include "o5.h"

#define DEAF_MS		1000
#define SCRAMBLE	0x5a

enum {
	SET_LUMINANCE, SET_GAIN_ALL, SET_OFFSET_ALL, SET_OPTIONS, SAVE, LOAD, SET_VBLACK, RESERVED,
	SET_CHANNEL,	/* and up: gain, then offset, for each channel */
};

enum { LOAD_SAVED, LOAD_FACTORY, LOAD_READBACK };
enum { ADDRESS_NONE, ADDRESS_RIGHT, ADDRESS_LEFT, ADDRESS_BOTH };

const struct settings o5_factory = {
	.luminance = 0xc0,
	.vblack = 0x67,
	.gain = { 0x80, 0x80, 0x80, 0x80 },
	.offset = { 0x30, 0x30, 0x30, 0x30 },
	.enable = 1,
};

static uint8_t checksum_of(const struct o5 *o5, const uint8_t *packet)
{
	int sum = (packet[0] + packet[1]) % 256;
	const uint8_t all[] = {
		[CHECKSUM_SUM] = sum,
		[CHECKSUM_XOR] = packet[0] ^ packet[1],
		[CHECKSUM_NEG_SUM] = 256 - sum,
		[CHECKSUM_NOT_SUM] = 255 - sum,
	};

	return all[o5->checksum];
}

static const char *find_fault(int command, int address, int data)
{
	static const uint8_t largest[] = {
		255, 255, 127, 5, 0, 2, 255, 0, 255, 127, 255, 127, 255, 127, 255, 127
	};

	if (command >= (int)ARRAY_SIZE(largest) || command == RESERVED)
		return "a reserved command";
	if (address == ADDRESS_NONE)
		return "the reserved address";
	if (data > largest[command])
		return "data out of range";
	if (command == LOAD && data == LOAD_READBACK && address == ADDRESS_BOTH)
		return "a readback from both eyes at once";
	return NULL;
}

/* Every one of these layouts is made up: the real one is not documented. */
static void read_back(struct emu *emu, const struct settings *now)
{
	struct o5 *o5 = emu->state;
	uint8_t plain[] = {
		now->luminance, now->gain[RED], now->offset[RED], now->gain[GREEN],
		now->offset[GREEN], now->gain[BLUE], now->offset[BLUE], now->gain[MONO],
		now->offset[MONO], now->enable | now->grayscale << 1 | now->zoom << 2, now->vblack,
	};
	uint8_t reply[3 * sizeof(plain) + 1] = { };
	size_t len = 0;

	o5->readbacks++;
	if (o5->layout == LAYOUT_SCRAMBLED || o5->layout == LAYOUT_COUNTED)
		reply[len++] = o5->layout == LAYOUT_COUNTED ? o5->readbacks : 0;

	for (size_t i = 0; i < sizeof(plain); i++) {
		if (o5->layout == LAYOUT_TEXT) {
			len += sprintf((char *)reply + len, "%02X ", plain[i]);
		} else if (o5->layout == LAYOUT_SCRAMBLED) {
			reply[len] = plain[sizeof(plain) - 1 - i] ^ SCRAMBLE;
			reply[0] += reply[len++];
		} else {
			reply[len++] = plain[i];
		}
	}
	if (o5->layout == LAYOUT_SHORT)
		len--;
	if (o5->replies)
		emu_send(emu, reply, len);
}

void o5_load_saved(const struct o5 *o5, struct board *board)
{
	struct settings before = board->now;

	board->now = board->saved;
	if (!o5->saves_all) {
		board->now.vblack = before.vblack;
		board->now.enable = before.enable;
	}
}

static void execute(struct emu *emu, struct board *board, int command, int data)
{
	struct settings *now = &board->now;
	long *options[] = { &now->enable, &now->grayscale, &now->zoom };
	struct o5 *o5 = emu->state;

	switch (command) {
	case SET_LUMINANCE:
		now->luminance = data;
		break;
	case SET_VBLACK:
		now->vblack = data;
		break;
	case SET_GAIN_ALL:
	case SET_OFFSET_ALL:
		for (int channel = RED; channel <= (o5->all_sets_mono ? MONO : BLUE); channel++)
			(command == SET_GAIN_ALL ? now->gain : now->offset)[channel] = data;
		break;
	case SET_OPTIONS:
		*options[data / 2] = data % 2;
		break;
	case SAVE:
		board->saved = *now;
		o5->saves++;
		break;
	case LOAD:
		if (data == LOAD_SAVED)
			o5_load_saved(o5, board);
		else if (data == LOAD_FACTORY)
			*now = o5_factory;
		else
			read_back(emu, now);
		break;
	default:
		(command % 2 ? now->offset : now->gain)[(command - SET_CHANNEL) / 2] = data;
	}
}

/* A packet for the other eye does not keep a board out of manual mode. */
static bool listens(struct o5 *o5, int eye, int address, long age_ms)
{
	struct board *board = &o5->boards[eye];

	if (o5->eyes == (eye == LEFT ? FITTED_RIGHT : FITTED_LEFT) ||
	    !(address & (eye == LEFT ? ADDRESS_LEFT : ADDRESS_RIGHT)))
		return false;
	if (!board->first_packet_ms && (!o5->window_ms || age_ms <= o5->window_ms))
		board->first_packet_ms = age_ms;
	return board->first_packet_ms;
}

static void note_write(struct o5 *o5, const uint8_t *packet)
{
	o5->writes++;
	if (o5->history_len == HISTORY_PACKETS)
		memmove(o5->history, o5->history + 1, --o5->history_len * PACKET_BYTES);
	memcpy(o5->history[o5->history_len++], packet, PACKET_BYTES);
	if (o5->mute_after && !--o5->mute_after)
		o5->replies = false;
}

void o5_take_packet(struct emu *emu, const uint8_t packet[PACKET_BYTES])
{
	int command = packet[0] >> 2, address = packet[0] & 3, data = packet[1];
	const char *fault = find_fault(command, address, data);
	bool is_write = command != LOAD || data != LOAD_READBACK, taken = false;
	long age_ms = (emu->now_ns - emu->started_ns) / EMU_MS;
	const char *outcome = "taken";
	struct o5 *o5 = emu->state;

	o5->packets++;
	if (age_ms < DEAF_MS) {
		o5->early_packets++;
		outcome = "too early";
	} else if (packet[2] != checksum_of(o5, packet)) {
		o5->bad_checksums++;
		outcome = "wrong checksum";
	} else if (fault) {
		emu_violation(emu, "%02x %02x is %s", packet[0], data, fault);
		outcome = "refused";
	} else if (is_write && o5->ignore && !--o5->ignore) {
		outcome = "lost";
	} else {
		for (int eye = 0; eye < EYES; eye++) {
			if (listens(o5, eye, address, age_ms)) {
				execute(emu, &o5->boards[eye], command, data);
				taken = true;
			}
		}
		if (!taken)
			outcome = "nobody listens";
		else if (is_write)
			note_write(o5, packet);
	}
	emu_trace(emu, "%02x %02x %02x: %s", packet[0], data, packet[2], outcome);
}
