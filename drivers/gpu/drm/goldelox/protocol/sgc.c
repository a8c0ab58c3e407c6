// SPDX-License-Identifier: GPL-2.0
/* Conversations in SGC: identifying the panel, its card, and users' own commands. */
#include "../goldelox.h"

#define VERSION_TO_HOST		0
#define LAST_DEVICE_TYPE	2

/* Owners report 2 s for the slowest drawing, and a card's speed is not known. */
#define NATIVE_MS		10000

static unsigned int goldelox_sgc_size(u8 code)
{
	static const u16 sizes_px[] = { 64, 96, 128, 160, 176, 220, 240, 320 };
	static const u8 codes[] = { 0x64, 0x96, 0x28, 0x60, 0x76, 0x22, 0x24, 0x32 };

	for (unsigned int i = 0; i < ARRAY_SIZE(codes); i++)
		if (codes[i] == code)
			return sizes_px[i];
	return 0;
}

static int goldelox_sgc_version(struct goldelox *panel, struct goldelox_model *model)
{
	u8 reply[SGC_VERSION_BYTES];
	int ret;

	ret = goldelox_ask(panel, GOLDELOX_PUT(panel->command, SGC_VERSION, VERSION_TO_HOST), reply,
			   sizeof(reply), GOLDELOX_REPLY_MS / 3);
	if (ret)
		return ret;

	snprintf(model->version, sizeof(model->version), "hardware 0x%02x firmware 0x%02x",
		 reply[1], reply[2]);
	model->width_px = goldelox_sgc_size(reply[3]);
	model->height_px = goldelox_sgc_size(reply[4]);
	return reply[0] <= LAST_DEVICE_TYPE && model->width_px && model->height_px ? 0 : -EBADMSG;
}

static int goldelox_sgc_identify(struct goldelox *panel, bool answered,
				 struct goldelox_model *model)
{
	int again = -ETIMEDOUT, ret;

	/* That may have been noise from a panel that is starting, or the end of another command. */
	if (answered)
		again = goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS);
	if (again < 0)
		again = goldelox_fill(panel, 1, GOLDELOX_GLANCE_MS);
	if (again >= 0 && !goldelox_is_answer(again))
		return -EBADMSG;

	WRITE_ONCE(panel->stray, false);
	ret = goldelox_sgc_version(panel, model);
	if (!ret)
		panel->search.u_reply = again;
	return ret;
}

/* It may have restarted, and then any first byte but U would lock it to a wrong rate. */
static int goldelox_sgc_ping(struct goldelox *panel)
{
	int expected = panel->search.u_reply;
	struct goldelox_model model;

	if (goldelox_fill(panel, 1, expected < 0 ? GOLDELOX_GLANCE_MS : GOLDELOX_REPLY_MS) !=
	    expected)
		return -ESTALE;
	return expected < 0 ? goldelox_sgc_version(panel, &model) : 0;
}

/* The manual says neither what this is answered with, nor what else a running program hears. */
void goldelox_sgc_stop_program(struct goldelox *panel)
{
	u8 reply;

	/* A panel that wakes during the long wait must not hear anything but U first. */
	if (goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS) == -ETIMEDOUT)
		goldelox_fill(panel, 1, GOLDELOX_GLANCE_MS);
	goldelox_ask(panel, GOLDELOX_PUT(panel->command, SGC_EXIT_PROGRAM), &reply, sizeof(reply),
		     GOLDELOX_ANSWER_MS);
	goldelox_settle(panel);
}

/* Whether this panel could refuse a whole command early, and take the rest for others. */
bool goldelox_sgc_may_misread(const struct goldelox_model *model, const u8 *command)
{
	if (command[0] == SGC_IMAGE)
		return command[1] + command[3] > model->width_px ||
		       command[2] + command[4] > model->height_px;
	return command[0] == SGC_SPECIAL && !goldelox_can_scroll(model);
}

/* The command is in the panel's buffer. @reply gets its data or its ACK. */
int goldelox_sgc_native(struct goldelox *panel, const struct goldelox_native *native, u8 *reply)
{
	bool runs = native->flags & GOLDELOX_NATIVE_RUNS;
	int ret;

	ret = goldelox_ask(panel, native->len, reply, native->data_len ?: 1,
			   runs ? GOLDELOX_ANSWER_MS : NATIVE_MS);
	/* A program may be acknowledged now, at its end or never. */
	if (runs && ret == -ETIMEDOUT) {
		*reply = GOLDELOX_ACK;
		return 0;
	}
	return ret || native->data_len ? ret : goldelox_acknowledged(panel, *reply);
}

static int goldelox_sgc_start_card(struct goldelox *panel)
{
	return goldelox_order(panel, GOLDELOX_PUT(panel->command, SGC_CARD, SGC_CARD_START),
			      GOLDELOX_CARD_MS);
}

static size_t goldelox_sgc_put_sector(u8 *bytes, u8 code, u32 sector)
{
	return GOLDELOX_PUT(bytes, SGC_CARD, code, sector >> 16, sector >> 8, sector);
}

static int goldelox_sgc_read_sector(struct goldelox *panel, u32 sector, u8 *data)
{
	return goldelox_ask(panel, goldelox_sgc_put_sector(panel->command, SGC_CARD_READ, sector),
			    data, GOLDELOX_SECTOR_BYTES, GOLDELOX_CARD_MS);
}

static int goldelox_sgc_write_sector(struct goldelox *panel, u32 sector, const u8 *data)
{
	size_t len = goldelox_sgc_put_sector(panel->command, SGC_CARD_WRITE, sector);

	memcpy(panel->command + len, data, GOLDELOX_SECTOR_BYTES);
	return goldelox_order(panel, len + GOLDELOX_SECTOR_BYTES, GOLDELOX_CARD_MS);
}

const struct goldelox_protocol goldelox_sgc = {
	.name = "sgc",
	.codec = &goldelox_sgc_codec,
	.identify = goldelox_sgc_identify,
	.ping = goldelox_sgc_ping,
	.start_card = goldelox_sgc_start_card,
	.read_sector = goldelox_sgc_read_sector,
	.write_sector = goldelox_sgc_write_sector,
};
