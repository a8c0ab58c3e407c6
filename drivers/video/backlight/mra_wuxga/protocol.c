// SPDX-License-Identifier: GPL-2.0
/*
 * The board's commands. Where two letters are given, the first is for the OLED
 * at 0x5e and the second for the one at 0x5c. Only revision b has the [M].
 *
 *	read a register		D M D|O H reg r			value
 *	write a register	D M D|O H reg J value W [M]
 *	read a table		F M, 9 x (H i N|d), [M]		9 x (high low)
 *	write a table		F M, 9 x (H i K|A high low), L [M]
 *	system gamma		D|O n high low
 *	automatic gamma		O g A (on) or C (off) threshold
 *	sleep, wake, reset	! S, ! W, ! R			!SLEEP, !WAKE
 *
 * Each reply ends in 0a 0d. No write is acknowledged, so a read follows each:
 * its reply shows that the board is there, in step, and ready for more.
 */
#include <linux/cleanup.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "wuxga.h"

/* The documents give no times. These allow for a slow I2C bus and a USB adapter. */
#define WUXGA_REPLY_MS		500
/* Sleep and wake also switch the HDMI receiver. */
#define WUXGA_POWER_MS		1000
/* There is no flow control, so the board gets time to act on a write. */
#define WUXGA_REGISTER_MS	5
#define WUXGA_GAMMA_MS		50
/* Bytes that mean nothing so far may be the start of a message. */
#define WUXGA_QUIET_MS		200
#define WUXGA_QUIET_LIMIT_MS		1000

#define WUXGA_TABLE_ENTRY_LEN	5

static const struct {
	u8 select;
	u8 read_coefficient;
	u8 write_coefficient;
} wuxga_letters[WUXGA_OLEDS] = {
	{ 'D', 'N', 'K' },
	{ 'O', 'd', 'A' },
};

void wuxga_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct wuxga *wuxga = link->priv;

	for (size_t i = 0; i < len; i++) {
		u8 reply[WUXGA_MAX_REPLY];
		enum wuxga_event event;
		size_t reply_len;

		scoped_guard(spinlock_irqsave, &wuxga->rx.lock) {
			reply_len = wuxga->rx.parser.reply_len;
			event = wuxga_parser_feed(&wuxga->rx.parser, bytes[i]);
			wuxga->rx.unexplained = event == WUXGA_NOTHING;
			if (event == WUXGA_REPLY)
				memcpy(reply, wuxga->rx.parser.reply, sizeof(reply));
			else if (event != WUXGA_NOTHING)
				wuxga->rx.message = event;
		}

		if (event == WUXGA_REPLY) {
			seroled_take_reply(link, reply, reply_len);
		} else if (event != WUXGA_NOTHING) {
			seroled_fail_reply(link, -ECANCELED);
			seroled_schedule(link);
		}
	}
}

enum wuxga_event wuxga_take_message(struct wuxga *wuxga)
{
	enum wuxga_event message = WUXGA_NOTHING;

	scoped_guard(spinlock_irq, &wuxga->rx.lock)
		swap(message, wuxga->rx.message);
	return message;
}

/* Whether bytes have come since the last command that are neither its reply nor a message. */
bool wuxga_heard_noise(struct wuxga *wuxga)
{
	bool noise;

	scoped_guard(spinlock_irq, &wuxga->rx.lock)
		noise = wuxga->rx.unexplained && !wuxga->rx.message;
	return noise;
}

static int wuxga_transfer(struct wuxga *wuxga, struct seroled_xfer *xfer)
{
	if (wuxga_heard_noise(wuxga) &&
	    !seroled_wait_quiet(wuxga->link, WUXGA_QUIET_MS, WUXGA_QUIET_LIMIT_MS))
		return -ETIMEDOUT;

	scoped_guard(spinlock_irqsave, &wuxga->rx.lock) {
		if (wuxga->rx.message)
			return -ECANCELED;
		wuxga->rx.unexplained = false;
		wuxga_parser_expect(&wuxga->rx.parser, xfer->rx_len);
	}
	return seroled_transfer(wuxga->link, xfer);
}

static int wuxga_ask(struct wuxga *wuxga, const void *command, size_t len, void *reply,
		     size_t reply_len, unsigned int timeout_ms)
{
	struct seroled_xfer xfer = {
		.tx = command,
		.tx_len = len,
		.rx = reply,
		.rx_len = reply_len,
		.timeout_ms = timeout_ms,
	};
	int ret = wuxga_transfer(wuxga, &xfer);

	/*
	 * A reply may still follow an overdue one, or a message that crossed the command.
	 * It must not answer the next command.
	 */
	if (ret == -ECANCELED || (!ret && wuxga->conn.overdue))
		seroled_wait_quiet(wuxga->link, WUXGA_QUIET_MS, WUXGA_QUIET_LIMIT_MS);
	wuxga->conn.overdue = ret == -ETIMEDOUT;
	return ret;
}

static int wuxga_post(struct wuxga *wuxga, const void *command, size_t len, unsigned int busy_ms)
{
	struct seroled_xfer xfer = { .tx = command, .tx_len = len, .gap_ms = busy_ms };
	int ret = wuxga_transfer(wuxga, &xfer);

	/* Wait for the gap now, so that a message within it still stops the next command. */
	if (!ret)
		seroled_wait_quiet(wuxga->link, busy_ms, 0);
	return ret;
}

/* How much to send of a command that ends in the M of revision b. */
static size_t wuxga_framed(const struct wuxga *wuxga, size_t len)
{
	return wuxga->trailing_m ? len : len - 1;
}

int wuxga_cmd_read_register(struct wuxga *wuxga, unsigned int oled, u8 reg, u16 *value)
{
	const u8 command[] = { 'D', 'M', wuxga_letters[oled].select, 'H', reg, 'r' };
	u8 reply;
	int ret;

	ret = wuxga_ask(wuxga, command, sizeof(command), &reply, sizeof(reply), WUXGA_REPLY_MS);
	if (!ret)
		*value = reply;
	return ret;
}

/* The shortest command that both revisions answer. Any register would do. */
int wuxga_cmd_ping(struct wuxga *wuxga)
{
	u16 unused;

	return wuxga_cmd_read_register(wuxga, 0, 0, &unused);
}

int wuxga_cmd_write_register(struct wuxga *wuxga, unsigned int oled, u8 reg, u8 value,
			     bool *unstable)
{
	const u8 command[] = { 'D', 'M', wuxga_letters[oled].select, 'H', reg, 'J', value,
			       'W', 'M' };
	size_t len = wuxga_framed(wuxga, sizeof(command));
	u16 found;
	int ret;

	/* One repeat corrects a damaged byte. If it still differs, the register keeps no value. */
	for (int tries = 0; tries < 2; tries++) {
		ret = wuxga_post(wuxga, command, len, WUXGA_REGISTER_MS);
		if (!ret)
			ret = wuxga_cmd_read_register(wuxga, oled, reg, &found);
		*unstable = !ret && found != value;
		if (!*unstable)
			break;
	}
	return ret;
}

int wuxga_cmd_read_table(struct wuxga *wuxga, unsigned int oled, u16 *table)
{
	int ret, end = 0;

	ret = wuxga_post(wuxga, "FM", 2, 0);
	if (ret)
		return ret;

	for (u8 i = 0; i < WUXGA_COEFFICIENTS; i++) {
		const u8 command[] = { 'H', i, wuxga_letters[oled].read_coefficient };
		__be16 reply;

		ret = wuxga_ask(wuxga, command, sizeof(command), &reply, sizeof(reply),
				WUXGA_REPLY_MS);
		if (ret)
			break;
		table[i] = be16_to_cpu(reply);
	}

	if (wuxga->trailing_m)
		end = wuxga_post(wuxga, "M", 1, 0);
	return ret ? ret : end;
}

int wuxga_cmd_write_table(struct wuxga *wuxga, unsigned int oled, const u16 *table)
{
	u8 command[2 + WUXGA_COEFFICIENTS * WUXGA_TABLE_ENTRY_LEN + 2];
	u16 found[WUXGA_COEFFICIENTS];
	u8 *next = command;
	int ret;

	*next++ = 'F';
	*next++ = 'M';
	for (u8 i = 0; i < WUXGA_COEFFICIENTS; i++) {
		*next++ = 'H';
		*next++ = i;
		*next++ = wuxga_letters[oled].write_coefficient;
		put_unaligned_be16(table[i], next);
		next += sizeof(u16);
	}
	*next++ = 'L';
	*next++ = 'M';

	ret = wuxga_post(wuxga, command, wuxga_framed(wuxga, sizeof(command)), WUXGA_GAMMA_MS);
	if (!ret)
		ret = wuxga_cmd_read_table(wuxga, oled, found);
	if (ret)
		return ret;
	return memcmp(found, table, sizeof(found)) ? -EIO : 0;
}

/* These settings cannot be read back, so a ping follows instead. */
static int wuxga_post_gamma(struct wuxga *wuxga, const u8 *command, size_t len)
{
	int ret = wuxga_post(wuxga, command, len, WUXGA_GAMMA_MS);

	return ret ? ret : wuxga_cmd_ping(wuxga);
}

int wuxga_cmd_gamma(struct wuxga *wuxga, unsigned int oled, u16 hundredths)
{
	const u8 command[] = { wuxga_letters[oled].select, 'n', hundredths >> 8, hundredths };

	return wuxga_post_gamma(wuxga, command, sizeof(command));
}

int wuxga_cmd_auto_gamma(struct wuxga *wuxga, bool on, u8 threshold)
{
	const u8 command[] = { 'O', 'g', on ? 'A' : 'C', threshold };

	return wuxga_post_gamma(wuxga, command, sizeof(command));
}

static int wuxga_switch_power(struct wuxga *wuxga, const char *command, const char *echo)
{
	u8 reply[WUXGA_MAX_REPLY];
	size_t len = strlen(echo);
	int ret;

	ret = wuxga_ask(wuxga, command, strlen(command), reply, len, WUXGA_POWER_MS);
	if (ret)
		return ret;
	return memcmp(reply, echo, len) ? -ETIMEDOUT : 0;
}

int wuxga_cmd_sleep(struct wuxga *wuxga)
{
	return wuxga_switch_power(wuxga, "!S", "!SLEEP");
}

int wuxga_cmd_wake(struct wuxga *wuxga)
{
	return wuxga_switch_power(wuxga, "!W", "!WAKE");
}

/* The document's "i*" may be a reply or a misprint. The announcement is the proof. */
int wuxga_cmd_reset(struct wuxga *wuxga)
{
	return wuxga_post(wuxga, "!R", 2, 0);
}
