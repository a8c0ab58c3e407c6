// SPDX-License-Identifier: GPL-2.0
/* Commands out, replies in, and the time between them. */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "internal.h"
#include "trace.h"

/* A port that is this far behind its rate has stuck. */
#define SEROLED_STUCK_MS	2000
/* After a failed write, so that a driver which retries does not spin. */
#define SEROLED_RETRY_MS	20
/* A USB adapter may go on sending for this long after it reports that it is empty. */
#define SEROLED_ADAPTER_MS	2
/* A discard does not reach the UART's FIFO. A BeagleBone's holds this much. */
#define SEROLED_FIFO_BYTES	64

/* Sleep in TASK_IDLE, so that a slow line does not count as load. */
#define seroled_wait_io(link, condition, ms) \
	wait_event_idle_timeout((link)->io, condition, msecs_to_jiffies(ms) + 1)

static void seroled_trace_data(struct seroled_link *link, bool sent, const u8 *bytes, size_t len)
{
	for (size_t at = 0; at < len && trace_seroled_data_enabled(); at += SEROLED_TRACE_CHUNK)
		trace_seroled_data(link, sent, at, bytes + at,
				   min_t(size_t, len - at, SEROLED_TRACE_CHUNK));
}

/* Fails the command that is being sent, and empties the port's buffer without waiting. */
static void seroled_cancel_output(struct seroled_link *link)
{
	scoped_guard(spinlock_irqsave, &link->lock) {
		if (link->xfer && !link->xfer_error)
			WRITE_ONCE(link->xfer_error, -EPROTO);
		wake_up(&link->io);
	}
	if (!READ_ONCE(link->lost))
		link->port->discard(link);
}

/*
 * Offers received bytes to the command that is waiting, and returns how many it took.
 * The rest are stray: they set seroled_stray(), and wake the worker.
 */
size_t seroled_take_reply(struct seroled_link *link, const u8 *bytes, size_t len)
{
	bool discard = false, wake = false;
	size_t taken = 0;

	scoped_guard(spinlock_irqsave, &link->lock) {
		struct seroled_xfer *xfer = link->xfer;

		if (xfer && !link->xfer_error)
			taken = min(len, xfer->rx_len - xfer->received);
		if (taken) {
			memcpy(xfer->rx + xfer->received, bytes, taken);
			WRITE_ONCE(xfer->received, xfer->received + taken);
			wake_up(&link->io);
		}
		if (taken < len) {
			link->count[SEROLED_STRAY_BYTES] += len - taken;
			discard = xfer && xfer->stop_on_stray;
			wake = !seroled_stray(link);
			seroled_set_stray(link, true);
		}
	}

	if (discard)
		seroled_cancel_output(link);
	if (wake)
		seroled_schedule(link);
	return taken;
}
EXPORT_SYMBOL_GPL(seroled_take_reply);

/* If seroled_transfer() is waiting for a reply, makes it return @error. */
void seroled_fail_reply(struct seroled_link *link, int error)
{
	scoped_guard(spinlock_irqsave, &link->lock) {
		if (link->xfer && link->xfer->received < link->xfer->rx_len) {
			WRITE_ONCE(link->xfer_error, error);
			wake_up(&link->io);
		}
	}
}
EXPORT_SYMBOL_GPL(seroled_fail_reply);

void seroled_port_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	seroled_trace_data(link, false, bytes, len);

	scoped_guard(spinlock_irqsave, &link->lock) {
		link->count[SEROLED_RX_BYTES] += len;
		link->last_rx = ktime_get();
	}

	if (link->driver->receive)
		link->driver->receive(link, bytes, len);
	else
		seroled_take_reply(link, bytes, len);
}

/* Called with the UART's lock held, perhaps from within a write. */
void seroled_port_writable(struct seroled_link *link)
{
	if (!xchg(&link->writable, true))
		wake_up(&link->io);
}

/* The port has gone for good: it is not called again, and no transfer waits for it. */
void seroled_port_lost(struct seroled_link *link)
{
	scoped_guard(spinlock_irqsave, &link->lock) {
		WRITE_ONCE(link->lost, true);
		WRITE_ONCE(link->xfer_error, -ENODEV);
		wake_up(&link->io);
	}
}

/*
 * Drops the unsent bytes: after an unexpected reply, the device would take them for commands.
 * Those in the FIFO still leave. This waits for them, so that a wait for silence starts after.
 */
void seroled_discard_output(struct seroled_link *link)
{
	seroled_cancel_output(link);
	seroled_drain(link, SEROLED_FIFO_BYTES);
}
EXPORT_SYMBOL_GPL(seroled_discard_output);

static void seroled_sleep_until(ktime_t when)
{
	s64 left_us = ktime_us_delta(when, ktime_get());

	if (left_us > 0)
		usleep_range_idle(left_us, left_us + USEC_PER_MSEC);
}

/**
 * seroled_wait_quiet - wait until the device has stopped talking
 * @link: the link
 * @quiet_ms: how long it must be silent, counted from this call at the earliest
 * @limit_ms: when to give up on a device that keeps sending
 *
 * Return: whether it fell silent.
 */
bool seroled_wait_quiet(struct seroled_link *link, unsigned int quiet_ms, unsigned int limit_ms)
{
	ktime_t since = ktime_get();
	ktime_t limit = ktime_add_ms(since, limit_ms);
	ktime_t last_rx;

	do {
		seroled_sleep_until(ktime_add_ms(since, quiet_ms));

		scoped_guard(spinlock_irq, &link->lock) {
			last_rx = link->last_rx;
			seroled_set_stray(link, false);
		}

		if (!ktime_after(last_rx, since))
			return true;
		since = last_rx;
	} while (ktime_before(since, limit));

	return false;
}
EXPORT_SYMBOL_GPL(seroled_wait_quiet);

static bool seroled_answered(struct seroled_link *link, struct seroled_xfer *xfer)
{
	return READ_ONCE(xfer->received) || READ_ONCE(link->xfer_error);
}

static int seroled_write(struct seroled_link *link, struct seroled_xfer *xfer)
{
	unsigned int limit_ms = seroled_wire_ms(link, xfer->tx_len) + SEROLED_STUCK_MS;
	ktime_t limit = ktime_add_ms(ktime_get(), limit_ms);
	size_t sent = 0;
	int ret;

	while (sent < xfer->tx_len) {
		if (READ_ONCE(link->xfer_error))
			return READ_ONCE(link->xfer_error);

		/* Pairs with seroled_port_writable(): room that comes after this is seen. */
		smp_store_mb(link->writable, false);
		ret = link->port->write(link, xfer->tx + sent, xfer->tx_len - sent);
		if (ret < 0)
			return ret;
		sent += ret;
		/* Another CPU's discard may have come just before these bytes, and missed them. */
		if (sent == xfer->tx_len)
			return READ_ONCE(link->xfer_error) == -EPROTO ? -EPROTO : 0;

		/* A port that makes progress gets more time, unless the link is stopping. */
		if (ret && READ_ONCE(link->running))
			limit = ktime_add_ms(ktime_get(), limit_ms);
		else if (ktime_after(ktime_get(), limit))
			return -ETIMEDOUT;

		if (!seroled_wait_io(link, READ_ONCE(link->writable) ||
				     seroled_answered(link, xfer), limit_ms))
			return -ETIMEDOUT;
		if (READ_ONCE(xfer->received) && !READ_ONCE(link->xfer_error))
			return -EPROTO;
	}
	return 0;
}

void seroled_drain(struct seroled_link *link, size_t len)
{
	unsigned int limit_ms = seroled_wire_ms(link, len) + SEROLED_STUCK_MS;

	if (!READ_ONCE(link->lost))
		link->port->drain(link, msecs_to_jiffies(limit_ms));
}

/**
 * seroled_set_baud - change the line's rate, once all that was written has left
 * @link: the link
 * @baud: the new rate
 *
 * A port refuses a rate outside its range. Within that range a UART takes its nearest
 * divisor, and does not tell how near that is. So only a reply shows that the rate works.
 *
 * Return: 0; -EOPNOTSUPP if the port refuses; or another error. An error leaves the port
 * and &seroled_link.baud at the old rate.
 */
int seroled_set_baud(struct seroled_link *link, unsigned int baud)
{
	int ret;

	if (!baud)
		return -EINVAL;

	seroled_drain(link, link->last_tx_len);
	seroled_sleep_until(ktime_add_ms(max(ktime_get(), link->last_tx_end), SEROLED_ADAPTER_MS));

	ret = READ_ONCE(link->lost) ? -ENODEV : link->port->set_baud(link, baud);
	if (!ret)
		WRITE_ONCE(link->baud, baud);
	else if (ret == -EOPNOTSUPP)
		link->port->set_baud(link, link->baud);
	seroled_trace_line(link, "baud", link->baud);
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_set_baud);

static int seroled_read(struct seroled_link *link, struct seroled_xfer *xfer, ktime_t earliest_end)
{
	unsigned int limit_ms = xfer->timeout_ms + seroled_wire_ms(link, xfer->rx_len);
	unsigned int idle_ms = xfer->rx_idle_ms ? xfer->rx_idle_ms : limit_ms;
	s64 sending_ms = max_t(s64, ktime_ms_delta(earliest_end, ktime_get()), 0);
	size_t seen;

	/*
	 * Draining polls by the jiffy, which would cost more than most commands do.
	 * So it is left for a reply that is late, as on a port slower than it claims.
	 */
	if (!seroled_wait_io(link, seroled_answered(link, xfer), sending_ms + limit_ms / 2)) {
		seroled_drain(link, xfer->tx_len);
		if (!seroled_wait_io(link, seroled_answered(link, xfer), limit_ms))
			return -ETIMEDOUT;
	}

	for (;;) {
		seen = READ_ONCE(xfer->received);
		if (seen == xfer->rx_len || READ_ONCE(link->xfer_error))
			return READ_ONCE(link->xfer_error);
		if (!seroled_wait_io(link, READ_ONCE(xfer->received) != seen ||
				     READ_ONCE(link->xfer_error), idle_ms))
			return xfer->rx_idle_ms ? 0 : -ETIMEDOUT;
	}
}

/**
 * seroled_transfer - send a command and wait for its reply
 * @link: the link
 * @xfer: the command
 *
 * A command with neither reply nor gap may still be in the port's buffer on return.
 *
 * Return: 0; -ETIMEDOUT; -EPROTO if the device answered before it can have had
 * the whole command; or the error of the port or of seroled_fail_reply().
 */
int seroled_transfer(struct seroled_link *link, struct seroled_xfer *xfer)
{
	ktime_t earliest_end;
	int ret;

	seroled_sleep_until(link->next_command);
	earliest_end = ktime_add_ms(ktime_get(), seroled_wire_ms(link, xfer->tx_len));

	spin_lock_irq(&link->lock);
	xfer->received = 0;
	link->xfer = xfer;
	link->xfer_error = xfer->stop_on_stray && link->stray ? -EPROTO : 0;
	if (link->lost)
		link->xfer_error = -ENODEV;
	link->count[SEROLED_COMMANDS] += !!xfer->tx_len;
	link->count[SEROLED_TX_BYTES] += xfer->tx_len;
	spin_unlock_irq(&link->lock);

	seroled_trace_data(link, true, xfer->tx, xfer->tx_len);
	ret = seroled_write(link, xfer);
	if (ret) {
		seroled_cancel_output(link);
		link->next_command = ktime_add_ms(ktime_get(), SEROLED_RETRY_MS);
	} else if (xfer->tx_len) {
		link->last_tx_len = xfer->tx_len;
		link->last_tx_end = earliest_end;
	}

	if (xfer->drain || xfer->gap_ms || ret == -EPROTO)
		seroled_drain(link, xfer->tx_len);
	/* Some USB adapters report too soon that they are empty. */
	if (xfer->gap_ms)
		link->next_command = ktime_add_ms(max(ktime_get(), earliest_end), xfer->gap_ms);
	if (!ret && xfer->rx_len)
		ret = seroled_read(link, xfer, earliest_end);

	spin_lock_irq(&link->lock);
	link->xfer = NULL;
	/* The device cannot have answered before it had the command. */
	if (xfer->received)
		link->last_tx_end = 0;
	link->count[SEROLED_TIMEOUTS] += ret == -ETIMEDOUT;
	spin_unlock_irq(&link->lock);

	link->last_transfer = ktime_get();
	if (ret == -ETIMEDOUT)
		seroled_trace_line(link, "timeout", xfer->timeout_ms);
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_transfer);
