// SPDX-License-Identifier: GPL-2.0
/*
 * Each command goes to a second panel too, once for each header byte lost and each header bit
 * flipped. That panel hears every byte up to the next pause, as behind a large buffer. Then it
 * gets filler.
 */
#include <string.h>

#include "faults.h"

#define CACHE_FIRST		4096
/* Enough to finish a write of a sector */
#define FILLER_BYTES		520
/* The driver sends filler at full pace for a minute. */
#define FILLING_S		60

static struct fault_counts *counts;
static struct rig victim;

/* Returns whether the panel answered. */
static bool hear(u8 byte)
{
	bool answered;

	emu_feed(victim.emu, &byte, 1);
	answered = victim.emu->output_len;
	victim.emu->output_len = 0;
	return answered;
}

static long card_writes(const struct panel *panel)
{
	return panel->card.writes + panel->count[0xffb4] + panel->count[0xffb5];
}

static bool is_stuck(const struct panel *panel, long baud)
{
	const u8 *header = panel->command;

	if (panel->protocol == PROTOCOL_SGC)
		return false;
	return panel->hung || panel->rate != baud ||
	       (panel->pending >= 10 && word_at(header) == 0x000a &&
		2LL * word_at(header + 6) * word_at(header + 8) > FILLING_S * baud / 10);
}

/* With @flip 0, the byte at @at is lost. */
static void try_fault(struct goldelox_parts parts, size_t at, u8 flip, long baud)
{
	bool store = parts.bytes[0] == '@' && parts.bytes[1] == 'C', answered = false, wrote, stuck;
	struct panel *panel = victim.emu->state;
	long writes = card_writes(panel);

	parts.card_stopped = false;
	parts.zero_hangs = panel->zero_hangs;
	while (!answered && goldelox_next_part(&parts))
		for (size_t i = parts.start; i < parts.end; i++)
			if (i != at || flip)
				answered |= hear(parts.bytes[i] ^ (i == at ? flip : 0));
	for (int i = 0; i < FILLER_BYTES && panel->pending; i++)
		hear(parts.codec->filler);

	wrote = card_writes(panel) != writes;
	if (wrote && store)
		wrote = panel->card.lowest < CACHE_FIRST ||
			panel->card.highest >= CACHE_FIRST + GOLDELOX_CACHE_SECTORS;
	stuck = is_stuck(panel, baud);
	counts->faults++;
	counts->writes += wrote;
	counts->store_writes += wrote && store;
	counts->sticks += stuck;
	counts->image_sticks += stuck && parts.header;

	card_forget(&panel->card);
	panel->pending = 0;
	panel->hung = false;
	panel->running = false;
	panel->asleep = false;
	panel->rate = baud;
}

static void try_faults(struct rig *rig, const struct goldelox_parts *parts)
{
	size_t header = parts->header ?: parts->len;

	for (size_t at = 0; at < header; at++)
		for (int bit = 0; bit <= 8; bit++)
			try_fault(*parts, at, 1 << bit, rig->emu->baud);
}

void faults_count(const struct scene *scene, int frames, struct setup setup,
		  struct fault_counts *totals)
{
	struct rig rig, *both[] = { &rig, &victim };

	for (size_t i = 0; i < ARRAY_SIZE(both); i++) {
		rig_open(both[i], setup.baud, setup.switches);
		((struct panel *)both[i]->emu->state)->card.sectors = CARD_MAX_SECTORS;
	}
	victim.emu->quiet = true;
	rig_check(&rig);
	if (setup.cache)
		rig_reserve(&rig, CACHE_FIRST, GOLDELOX_CACHE_SECTORS);

	counts = totals;
	rig.watch = try_faults;
	for (int i = 0; i < min(frames, scene->count); i++) {
		rig_show(&rig, &scene->frames[i]);
		rig_rest(&rig);
	}
	rig_close(&victim);
	rig_close(&rig);
}
