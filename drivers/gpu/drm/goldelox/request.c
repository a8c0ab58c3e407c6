// SPDX-License-Identifier: GPL-2.0
/* What the worker does while a user waits: a native command, an operation on the card, a ping. */
#include <linux/unaligned.h>

#include "goldelox.h"

static int goldelox_request_result(struct goldelox *panel, int ret)
{
	if (!ret || ret == -EREMOTEIO || ret == -EOPNOTSUPP || ret == -ENOSPC || ret == -EEXIST)
		return ret;
	goldelox_reconnect(panel, ret);
	return -EIO;
}

/* Call before writing these sectors for a user. */
static int goldelox_prepare_write(struct goldelox *panel, u32 first, u32 count)
{
	int ret = goldelox_check_sector(panel, first + count - 1);

	return ret ? ret : goldelox_end_reservation(panel, first, count);
}

/* Starting the card would hide that it was taken out since the cache was filled. */
static int goldelox_prepare_start(struct goldelox *panel)
{
	int ret;

	goldelox_forget_card(panel);
	if (!goldelox_encoder_caches(panel->screen.encoder))
		return 0;
	ret = goldelox_read_sector(panel, 0, panel->card.low);
	if (ret)
		goldelox_encoder_drop_cache(panel->screen.encoder);
	return ret == -EREMOTEIO ? 0 : ret;
}

static int goldelox_restart_card(struct goldelox *panel)
{
	int ret = goldelox_prepare_start(panel);

	return ret ? ret : goldelox_start_card(panel);
}

static int goldelox_prepare_byte_write(struct goldelox *panel)
{
	struct goldelox_card *card = &panel->card;
	int ret;

	if (!card->address_known)
		return goldelox_end_reservation(panel, 0, GOLDELOX_MAX_SECTORS);

	ret = goldelox_prepare_write(panel, card->address / GOLDELOX_SECTOR_BYTES, 1);
	if (ret || !card->address_in_doubt)
		return ret;

	/* The manual does not say whether reading a sector moves the byte address. */
	card->address_in_doubt = false;
	return goldelox_sgc_set_address(panel, card->address);
}

static int goldelox_prepare_native(struct goldelox *panel, const struct goldelox_native *native)
{
	if (native->flags & GOLDELOX_NATIVE_STARTS_CARD)
		return goldelox_prepare_start(panel);
	if (!(native->flags & GOLDELOX_NATIVE_WRITES_CARD))
		return 0;
	if (native->flags & GOLDELOX_NATIVE_USES_ADDRESS)
		return goldelox_prepare_byte_write(panel);
	return goldelox_prepare_write(panel, native->sector, max(native->sectors, 1U));
}

/* Call after a native command has succeeded. */
static int goldelox_finish_native(struct goldelox *panel, const struct goldelox_native *native,
				  const struct seroled_request *request)
{
	struct goldelox_card *card = &panel->card;

	if (native->flags & GOLDELOX_NATIVE_SETS_ADDRESS) {
		card->address = get_unaligned_be32(request->in + native->len - sizeof(u32));
		card->address_known = true;
		card->address_in_doubt = false;
	} else if (native->flags & GOLDELOX_NATIVE_USES_ADDRESS) {
		card->address++;
	} else if (native->flags & GOLDELOX_NATIVE_READS_CARD && native->sectors) {
		return goldelox_check_read(panel, native->sector, request->out);
	}
	return 0;
}

/* The input is one whole command, and the output its reply. @arg: the user is privileged. */
int goldelox_run_native(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;
	const struct goldelox_protocol *protocol = panel->conn.protocol;
	struct goldelox_native native;
	int ret;

	goldelox_native_parse(request->in, request->in_len, &native);
	if (protocol != (native.flags & GOLDELOX_NATIVE_SPE ? &goldelox_spe : &goldelox_sgc))
		return -EOPNOTSUPP;

	/* The command runs in a later step, once the settings have been restored. */
	if (goldelox_program_may_run(panel)) {
		goldelox_request_result(panel, goldelox_stop_program(panel));
		return -EINPROGRESS;
	}

	if (native.flags & GOLDELOX_NATIVE_STOPS) {
		*(u8 *)request->out = GOLDELOX_ACK;
		return 0;
	}

	/* Reading pixels back would be a way to read the card. */
	if (native.flags & GOLDELOX_NATIVE_READS_PIXEL && panel->screen.shows_card && !request->arg)
		return -EPERM;

	ret = goldelox_prepare_native(panel, &native);
	if (ret)
		return goldelox_request_result(panel, ret);

	if (native.flags & GOLDELOX_NATIVE_DRAWS) {
		goldelox_set_content(panel, GOLDELOX_DRAWN_NATIVELY);
		goldelox_encoder_forget(panel->screen.encoder);
	}
	if (native.flags & GOLDELOX_NATIVE_SHOWS_CARD)
		panel->screen.shows_card = true;
	if (native.flags & GOLDELOX_NATIVE_FROM_CARD) {
		goldelox_forget_settings(panel);
		panel->settings.scroll_used = true;
	}
	if (native.setting != GOLDELOX_SETTINGS)
		__clear_bit(GOLDELOX_DISPLAY, &panel->settings.known);

	memcpy(panel->command, request->in, native.len);
	ret = protocol->native(panel, &native, request->out);
	if (ret != -EREMOTEIO && ret != -EOPNOTSUPP && (native.flags & GOLDELOX_NATIVE_RUNS))
		goldelox_set_content(panel, GOLDELOX_RUNS_PROGRAM);
	if (!ret)
		ret = goldelox_finish_native(panel, &native, request);

	/* Have the settings checked before the next command. */
	seroled_applied(link, 0);
	return goldelox_request_result(panel, ret);
}

/* Writes the input to the sector in @arg, or reads it. With no buffer, it starts the card. */
int goldelox_run_card(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;
	const struct goldelox_protocol *protocol = panel->conn.protocol;
	ktime_t begun = ktime_get();
	int ret;

	if (goldelox_program_may_run(panel))
		return -EBUSY;

	if (request->in_len) {
		ret = goldelox_prepare_write(panel, request->arg, 1);
		if (!ret)
			ret = protocol->write_sector(panel, request->arg, request->in);
	} else if (request->out_len) {
		ret = goldelox_read_sector(panel, request->arg, request->out);
		if (!ret)
			ret = goldelox_check_read(panel, request->arg, request->out);
	} else {
		ret = goldelox_restart_card(panel);
	}

	/* Drawing gets as much of the line as the card does. */
	panel->screen.next_request = ktime_add(ktime_get(), ktime_sub(ktime_get(), begun));
	return goldelox_request_result(panel, ret);
}

static int goldelox_start_for_mark(struct goldelox *panel)
{
	int ret;

	if (panel->conn.protocol != &goldelox_sgc)
		return -EOPNOTSUPP;
	if (goldelox_program_may_run(panel))
		return -EBUSY;
	ret = goldelox_request_result(panel, goldelox_restart_card(panel));
	return ret == -EREMOTEIO ? -ENOMEDIUM : ret;
}

/* The input is a &struct goldelox_sectors. @arg: the card may be formatted. */
int goldelox_run_reserve(struct seroled_link *link, const struct seroled_request *request)
{
	const struct goldelox_sectors *sectors = request->in;
	struct goldelox *panel = link->priv;
	int ret = goldelox_start_for_mark(panel);

	if (ret)
		return ret;
	return goldelox_request_result(panel, goldelox_reserve(panel, *sectors, request->arg));
}

/* The input is a &struct goldelox_sectors. */
int goldelox_run_find_mark(struct seroled_link *link, const struct seroled_request *request)
{
	const struct goldelox_sectors *sectors = request->in;
	struct goldelox *panel = link->priv;
	int ret = goldelox_start_for_mark(panel);

	if (ret)
		return ret;
	return goldelox_request_result(panel, goldelox_find_mark(panel, *sectors));
}

/* After a failure this runs again, once the panel has been found and has its settings. */
static int goldelox_run_ping(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;

	if (goldelox_program_may_run(panel))
		return -EAGAIN;
	if (!panel->conn.protocol->ping(panel))
		return 0;
	goldelox_reconnect(panel, -ESTALE);
	return -EINPROGRESS;
}

int goldelox_ping_for_user(struct seroled_link *link)
{
	return seroled_request_exec(link, &(struct seroled_request){ .run = goldelox_run_ping });
}
