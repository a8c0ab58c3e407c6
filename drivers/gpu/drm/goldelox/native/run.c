// SPDX-License-Identifier: GPL-2.0
/* Runs a native command in the worker, and notes what it does to the screen and the card. */
#include <linux/unaligned.h>

#include "../cache/reservation.h"
#include "native.h"

static int goldelox_prepare_byte_write(struct goldelox *panel)
{
	struct goldelox_native_node *node = panel->native_node;
	int ret;

	if (!node->address_known && GOLDELOX_HAS_CACHE)
		return goldelox_reservation_end(panel, 0, GOLDELOX_MAX_SECTORS);
	if (!node->address_known)
		return 0;

	ret = goldelox_prepare_write(panel, node->address / GOLDELOX_SECTOR_BYTES, 1);
	if (ret || node->seeks == goldelox_card(panel)->seeks)
		return ret;

	/* The manual does not say whether reading a sector moves the byte address. */
	node->seeks = goldelox_card(panel)->seeks;
	return goldelox_sgc_set_address(panel, node->address);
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
	struct goldelox_native_node *node = panel->native_node;

	if (native->flags & GOLDELOX_NATIVE_SETS_ADDRESS) {
		node->address = get_unaligned_be32(request->in + native->len - sizeof(u32));
		node->address_known = true;
		node->seeks = goldelox_card(panel)->seeks;
	} else if (native->flags & GOLDELOX_NATIVE_USES_ADDRESS) {
		node->address++;
	} else if (native->flags & GOLDELOX_NATIVE_READS_CARD && native->sectors) {
		return goldelox_check_read(panel, native->sector, request->out);
	}
	return 0;
}

/* The input is one whole command, and the output its reply. @arg: the user is privileged. */
int goldelox_run_native(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;
	struct goldelox_native_node *node = panel->native_node;
	struct goldelox_native native;
	int ret;

	goldelox_native_parse(request->in, request->in_len, &native);
	if (goldelox_speaks_spe(panel) != !!(native.flags & GOLDELOX_NATIVE_SPE))
		return -EOPNOTSUPP;

	/* The command runs in a later step, once the settings have been restored. */
	if (goldelox_program_may_run(panel)) {
		goldelox_stop_program(panel);
		return -EINPROGRESS;
	}

	if (native.flags & GOLDELOX_NATIVE_STOPS) {
		*(u8 *)request->out = GOLDELOX_ACK;
		return 0;
	}

	/* Reading pixels back would be a way to read the card. */
	if (native.flags & GOLDELOX_NATIVE_READS_PIXEL && !request->arg &&
	    panel->screen.times_exact < node->shows_card_until)
		return -EPERM;

	ret = goldelox_prepare_native(panel, &native);
	if (ret)
		return goldelox_request_result(panel, ret);

	if (native.flags & GOLDELOX_NATIVE_DRAWS) {
		goldelox_set_content(panel, GOLDELOX_DRAWN_NATIVELY);
		goldelox_encoder_forget(panel->screen.encoder);
	}
	if (native.flags & GOLDELOX_NATIVE_SHOWS_CARD)
		node->shows_card_until = panel->screen.times_exact + 1;
	if (native.flags & GOLDELOX_NATIVE_FROM_CARD) {
		goldelox_forget_settings(panel);
		panel->settings.scroll_used = true;
	}
	if (native.setting != GOLDELOX_SETTINGS)
		seroled_log_resend(&panel->settings.log, GOLDELOX_DISPLAY);

	ret = goldelox_native_send(panel, &native, request->in, request->out);
	if (ret != -EREMOTEIO && ret != -EOPNOTSUPP && (native.flags & GOLDELOX_NATIVE_RUNS))
		goldelox_set_content(panel, GOLDELOX_RUNS_PROGRAM);
	if (!ret)
		ret = goldelox_finish_native(panel, &native, request);

	/* Have the settings checked before the next command. */
	seroled_invalidate(link);
	return goldelox_request_result(panel, ret);
}
