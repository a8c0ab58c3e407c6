// SPDX-License-Identifier: GPL-2.0
/* Bytes into packets, and the silence between them. */
#include <string.h>

#include "o5.h"

#define GAP_NS		(20 * EMU_MS)
#define TICK_NS		EMU_MS
/* An idle line is watched just closely enough to catch two packets back to back. */
#define IDLE_TICK_NS	(5 * EMU_MS)
#define ACTIVE_NS	(40 * EMU_MS)

void o5_take_byte(struct emu *emu, uint8_t byte)
{
	struct o5 *o5 = emu->state;
	struct line *line = &o5->line;

	if (!line->len)
		line->gap_from_ns = line->byte_after_ns;

	/* The port has been looked at since the oldest tick, and this byte was not there. */
	line->byte_after_ns = line->ticks_ns[2] ?: emu->started_ns;
	line->byte_before_ns = 0;
	if (emu->timer_ns > emu->now_ns + TICK_NS)
		emu->timer_ns = emu->now_ns + TICK_NS;

	line->packet[line->len++] = byte;
	if (line->len == PACKET_BYTES) {
		line->len = 0;
		o5_take_packet(emu, line->packet);
	}
}

void o5_tick(struct emu *emu)
{
	struct o5 *o5 = emu->state;
	struct line *line = &o5->line;

	memmove(line->ticks_ns + 1, line->ticks_ns, sizeof(line->ticks_ns) - sizeof(int64_t));
	line->ticks_ns[0] = emu->now_ns;
	if (!line->byte_before_ns)
		line->byte_before_ns = emu->now_ns;

	if (o5->checks_gap && line->gap_from_ns && emu->now_ns - line->gap_from_ns < GAP_NS)
		emu_violation(emu, "a packet came less than 20 ms after the one before");
	line->gap_from_ns = 0;

	if (line->len && line->ticks_ns[2] - line->byte_before_ns >= o5->resync_ms * EMU_MS) {
		emu_trace(emu, "dropped %d bytes of a packet", line->len);
		o5->partial_packets++;
		line->len = 0;
	}
	emu->timer_ns = emu->now_ns +
			(emu->now_ns - line->byte_before_ns < ACTIVE_NS ? TICK_NS : IDLE_TICK_NS);
}
