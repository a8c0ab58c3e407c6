// SPDX-License-Identifier: GPL-2.0
/* Exchanges in SGC: identifying the panel, and its settings. */
#include "../goldelox.h"

#define VERSION_TO_HOST		0
#define LAST_DEVICE_TYPE	2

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

	/* Ask again: the answer may have been start-up noise, or the end of another command. */
	if (answered)
		again = goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS);
	if (again < 0)
		again = goldelox_fill(panel, 1, GOLDELOX_SHORT_WAIT_MS);
	if (again >= 0 && !goldelox_is_answer(again))
		return -EBADMSG;

	seroled_set_stray(panel->link, false);
	ret = goldelox_sgc_version(panel, model);
	if (!ret)
		panel->conn.u_reply = again;
	return ret;
}

/* Send U first: a panel that has restarted would lock to a wrong rate on any other byte. */
static int goldelox_sgc_ping(struct goldelox *panel)
{
	int expected = panel->conn.u_reply;
	struct goldelox_model model;

	if (goldelox_fill(panel, 1, expected < 0 ? GOLDELOX_SHORT_WAIT_MS : GOLDELOX_REPLY_MS) !=
	    expected)
		return -EBADMSG;
	return expected < 0 ? goldelox_sgc_version(panel, &model) : 0;
}

/* The manual says neither what this is answered with, nor what else a running program hears. */
void goldelox_sgc_stop_program(struct goldelox *panel)
{
	u8 reply;

	/* A panel that wakes during the long wait must not hear anything but U first. */
	if (goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS) == -ETIMEDOUT)
		goldelox_fill(panel, 1, GOLDELOX_SHORT_WAIT_MS);
	goldelox_ask(panel, GOLDELOX_PUT(panel->command, SGC_EXIT_PROGRAM), &reply, sizeof(reply),
		     GOLDELOX_ANSWER_MS);
	goldelox_wait_quiet(panel);
}

/*
 * Firmware that lacks a command refuses its code at once, and would take the operands for commands.
 * So the first time, this sends the code alone, and takes it off the buffer and off @len.
 */
int goldelox_sgc_offer(struct goldelox *panel, size_t *len)
{
	u8 *command = panel->command, reply;
	size_t code_len = 1 + (*command == SGC_SPECIAL || *command == SGC_CARD);
	u8 letter = command[code_len - 1];

	if (test_bit(letter, panel->conn.learnt.accepted))
		return 0;

	for (; code_len; code_len--) {
		int ret = goldelox_ask(panel, 1, &reply, sizeof(reply), GOLDELOX_ANSWER_MS);

		if (!ret)
			return reply == GOLDELOX_NAK ? -EOPNOTSUPP : -EBADMSG;
		if (ret != -ETIMEDOUT)
			return ret;
		memmove(command, command + 1, --*len);
	}
	__set_bit(letter, panel->conn.learnt.accepted);
	return 0;
}

static int goldelox_sgc_set(struct goldelox *panel, size_t len)
{
	int ret = panel->command[0] == SGC_SPECIAL ? goldelox_sgc_offer(panel, &len) : 0;

	return ret ? ret : goldelox_send(panel, len, GOLDELOX_REPLY_MS);
}

const struct goldelox_protocol goldelox_sgc = {
	.name = "sgc",
	.codec = &goldelox_sgc_codec,
	.max_baud = GOLDELOX_SGC_MAX_BAUD,
	.identify = goldelox_sgc_identify,
	.ping = goldelox_sgc_ping,
	.set = goldelox_sgc_set,
};
