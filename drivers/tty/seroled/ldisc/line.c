// SPDX-License-Identifier: GPL-2.0
/*
 * The back end for a port that the firmware does not describe.
 *
 * By the time a line discipline is closed, its port has been shut down, and a
 * panel can no longer be told to power down. So the attaching process waits in
 * an ioctl, which detaches the device even if that process is killed.
 */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/uaccess.h>

#include "bus.h"

/* A port that cannot take bytes back gets this much at a time: 20 ms, or a USB packet. */
#define SEROLED_AHEAD(baud)	max((baud) / 500, 64U)

struct seroled_line {
	struct tty_struct *tty;
	wait_queue_head_t ended;

	struct mutex device_lock;	/* guards @device; taken before the link's locks */
	struct seroled_device *device;

	/* Changing @link takes both locks. A driver's receive may sleep; a wake-up may not. */
	struct mutex receive_lock;
	spinlock_t lock;		/* also guards changes of @lost */
	struct seroled_link *link;
	bool lost;
};

static struct seroled_line *seroled_line_of(struct seroled_link *link)
{
	return to_seroled_device(link->dev)->port_data;
}

static void seroled_line_set_link(struct seroled_line *line, struct seroled_link *link)
{
	guard(mutex)(&line->receive_lock);
	scoped_guard(spinlock_irq, &line->lock) {
		line->link = link;
		if (link && line->lost)
			seroled_port_lost(link);
	}
}

static int seroled_line_set_baud(struct seroled_link *link, unsigned int baud)
{
	struct tty_struct *tty = seroled_line_of(link)->tty;
	struct ktermios termios;

	scoped_guard(rwsem_read, &tty->termios_rwsem)
		termios = tty->termios;

	termios.c_iflag = IGNBRK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	/* Without HUPCL, closing the port leaves DTR and RTS as they are. */
	termios.c_cflag = CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	/* tty_set_termios() always succeeds, but the port writes back the rate that it chose. */
	guard(rwsem_read)(&tty->termios_rwsem);
	return seroled_rates_agree(tty_get_baud_rate(tty), baud) ? 0 : -EOPNOTSUPP;
}

static int seroled_line_open(struct seroled_link *link)
{
	struct seroled_line *line = seroled_line_of(link);

	if (READ_ONCE(line->lost))
		return -EIO;

	/* Until now the port may have been echoing what the device said. */
	tty_driver_flush_buffer(line->tty);
	if (seroled_line_set_baud(link, link->baud))
		return dev_err_probe(link->dev, -EINVAL, "the port cannot run at %u baud\n",
				     link->baud);
	if (link->driver->dtr_may_reset)
		seroled_set_modem_line(link, TIOCM_DTR, false);
	seroled_line_set_link(line, link);
	return 0;
}

static void seroled_line_close(struct seroled_link *link)
{
	struct seroled_line *line = seroled_line_of(link);

	seroled_line_set_link(line, NULL);
	if (READ_ONCE(line->lost))
		return;

	/* Bytes that are still unsent are stuck, and closing the port would wait for them. */
	if (tty_chars_in_buffer(line->tty))
		tty_driver_flush_buffer(line->tty);
}

static int seroled_line_write(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = seroled_line_of(link)->tty;

	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	if (!tty->ops->flush_buffer) {
		unsigned int most = SEROLED_AHEAD(link->baud);

		len = min_t(size_t, len, most - min(tty_chars_in_buffer(tty), most));
	}
	return len ? tty->ops->write(tty, bytes, len) : 0;
}

static void seroled_line_drain(struct seroled_link *link, long timeout_jiffies)
{
	tty_wait_until_sent(seroled_line_of(link)->tty, timeout_jiffies);
}

static void seroled_line_discard(struct seroled_link *link)
{
	tty_driver_flush_buffer(seroled_line_of(link)->tty);
}

static int seroled_line_set_modem_line(struct seroled_link *link, unsigned int line, bool on)
{
	struct tty_struct *tty = seroled_line_of(link)->tty;

	return tty->ops->tiocmset ? tty->ops->tiocmset(tty, on ? line : 0, on ? 0 : line) : -ENOTTY;
}

static const struct seroled_port_ops seroled_line_port = {
	.open = seroled_line_open,
	.close = seroled_line_close,
	.set_baud = seroled_line_set_baud,
	.write = seroled_line_write,
	.drain = seroled_line_drain,
	.discard = seroled_line_discard,
	.set_modem_line = seroled_line_set_modem_line,
};

static void seroled_line_detach(struct seroled_line *line)
{
	guard(mutex)(&line->device_lock);

	if (line->device)
		device_unregister(&line->device->dev);
	WRITE_ONCE(line->device, NULL);
	wake_up_all(&line->ended);
}

static int seroled_line_add_device(struct seroled_line *line, const struct seroled_attach *request)
{
	struct seroled_device *device;

	guard(mutex)(&line->device_lock);

	if (line->device)
		return -EBUSY;

	device = seroled_device_add(line->tty->dev, request, &seroled_line_port, line);
	if (IS_ERR(device))
		return PTR_ERR(device);
	WRITE_ONCE(line->device, device);
	return 0;
}

static int seroled_line_attach(struct seroled_line *line, struct seroled_attach __user *argument)
{
	struct seroled_attach *request;
	int ret;

	request = memdup_user(argument, sizeof(*request));
	if (IS_ERR(request))
		return PTR_ERR(request);

	strscpy_pad(request->device, tty_name(line->tty), sizeof(request->device));
	if (copy_to_user(argument->device, request->device, sizeof(request->device)))
		ret = -EFAULT;
	else
		ret = seroled_line_add_device(line, request);

	kfree(request);
	return ret;
}

static int seroled_line_wait(struct seroled_line *line)
{
	int ret;

	/*
	 * Not freezable: an adapter can be hung up in the middle of a resume, and that
	 * waits for this ioctl. The freezer makes it return, and it is restarted.
	 */
	ret = wait_event_interruptible(line->ended,
				       !READ_ONCE(line->device) || READ_ONCE(line->lost));
	if (fatal_signal_pending(current))
		seroled_line_detach(line);
	return READ_ONCE(line->lost) ? -EIO : ret;
}

static int seroled_ldisc_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct seroled_line *line = tty->disc_data;

	/* The termios ioctls are left out, since the link owns the rate. */
	if (cmd != SEROLED_IOC_ATTACH && cmd != SEROLED_IOC_WAIT && cmd != SEROLED_IOC_DETACH)
		return -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	if (cmd == SEROLED_IOC_ATTACH)
		return seroled_line_attach(line, (struct seroled_attach __user *)arg);
	if (cmd == SEROLED_IOC_WAIT)
		return seroled_line_wait(line);
	seroled_line_detach(line);
	return 0;
}

static void seroled_ldisc_receive(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
				  size_t len)
{
	struct seroled_line *line = tty->disc_data;
	size_t start = 0;

	guard(mutex)(&line->receive_lock);
	if (!line->link)
		return;

	/* A port marks an overrun with a zero byte. In a reply, that would hide a lost byte. */
	for (size_t i = 0; i <= len; i++) {
		if (i < len && !(flags && flags[i] == TTY_OVERRUN))
			continue;
		if (i > start)
			seroled_port_receive(line->link, bytes + start, i - start);
		start = i + 1;
	}
}

static void seroled_ldisc_writable(struct tty_struct *tty)
{
	struct seroled_line *line = tty->disc_data;

	scoped_guard(spinlock_irqsave, &line->lock)
		if (line->link)
			seroled_port_writable(line->link);
}

/* The line discipline is closed next, as soon as every ioctl has returned. */
static void seroled_ldisc_hangup(struct tty_struct *tty)
{
	struct seroled_line *line = tty->disc_data;

	scoped_guard(spinlock_irqsave, &line->lock) {
		WRITE_ONCE(line->lost, true);
		if (line->link)
			seroled_port_lost(line->link);
		wake_up_all(&line->ended);
	}
}

static int seroled_ldisc_open(struct tty_struct *tty)
{
	bool pty_slave = tty->driver->type == TTY_DRIVER_TYPE_PTY &&
			 tty->driver->subtype == PTY_TYPE_SLAVE;
	struct seroled_line *line;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!tty->ops->write || (tty->driver->type != TTY_DRIVER_TYPE_SERIAL && !pty_slave))
		return -EOPNOTSUPP;

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;
	line->tty = tty;
	init_waitqueue_head(&line->ended);
	mutex_init(&line->device_lock);
	mutex_init(&line->receive_lock);
	spin_lock_init(&line->lock);

	tty->disc_data = line;
	tty->receive_room = PAGE_SIZE;
	return 0;
}

static void seroled_ldisc_close(struct tty_struct *tty)
{
	struct seroled_line *line = tty->disc_data;

	/* No reply can reach a line discipline that is being closed. */
	seroled_ldisc_hangup(tty);
	seroled_line_detach(line);

	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	mutex_destroy(&line->receive_lock);
	mutex_destroy(&line->device_lock);
	kfree(line);
}

static struct tty_ldisc_ops seroled_ldisc = {
	.owner = THIS_MODULE,
	.num = N_SEROLED,
	.name = "seroled",
	.open = seroled_ldisc_open,
	.close = seroled_ldisc_close,
	.hangup = seroled_ldisc_hangup,
	.ioctl = seroled_ldisc_ioctl,
	.receive_buf = seroled_ldisc_receive,
	.write_wakeup = seroled_ldisc_writable,
};

int __init seroled_ldisc_init(void)
{
	int ret = seroled_bus_init();

	if (ret)
		return ret;

	ret = tty_register_ldisc(&seroled_ldisc);
	if (ret)
		seroled_bus_exit();
	return ret;
}

void seroled_ldisc_exit(void)
{
	tty_unregister_ldisc(&seroled_ldisc);
	seroled_bus_exit();
}
