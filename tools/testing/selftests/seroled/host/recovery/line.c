// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the link's core, its workqueue and the UART. TRACE=1 prints what happens. */
#include <err.h>
#include <stdarg.h>

#include <tty/seroled/internal.h>

#include "line.h"

#define BUFFER_BYTES	4096
#define FIFO_BYTES	16
#define MAX_STALL_US	200000
/* A step that does no I/O still takes time, so that a worker which spins reaches a deadline. */
#define STEP_NS		(20 * EMU_US)

static struct {
	struct wiring wiring;
	struct seroled_link link;
	struct emu *emu;
	ktime_t now;
	ktime_t work_due;

	u8 buffer[BUFFER_BYTES];
	size_t written;
	size_t sent;
	ktime_t byte_due;

	void (*watcher)(const u8 *bytes, size_t len);
	size_t damaged;		/* the byte, counted from 1 */
	int fault;
	bool broken;
} line;

ktime_t ktime_get(void)
{
	return line.now;
}

void dev_warn(const struct device *dev, const char *format, ...)
{
	va_list args;

	if (!line.emu->trace)
		return;
	printf("%10ld ms  ", line_ms());
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
}

int no_value(const void *unused)
{
	return -EINVAL;
}

static ktime_t byte_ns(void)
{
	return line.wiring.as_in_qemu ? 0 : 10 * EMU_S / line.link.baud;
}

static int port_set_baud(struct seroled_link *link, unsigned int baud)
{
	line.emu->host_baud = baud;
	return 0;
}

static int port_write(struct seroled_link *link, const u8 *bytes, size_t len)
{
	if (xchg(&line.broken, false))
		return -EIO;
	if (line.watcher)
		line.watcher(bytes, len);
	if (line.wiring.as_in_qemu && random() % 4 == 0)
		fsleep(random() % MAX_STALL_US);
	if (line.sent == line.written)
		line.byte_due = line.now + byte_ns();
	len = min(len, BUFFER_BYTES - (line.written - line.sent));
	for (size_t i = 0; i < len; i++)
		line.buffer[line.written++ % BUFFER_BYTES] = bytes[i];
	dev_warn(link->dev, "sending %zu bytes, the first %02x\n", len, *bytes);
	return len;
}

static void port_drain(struct seroled_link *link, long timeout_jiffies)
{
	wait_running(run_line, line.sent == line.written, timeout_jiffies);
}

static void port_discard(struct seroled_link *link)
{
	line.written = min(line.written, line.sent + FIFO_BYTES);
}

static const struct seroled_port_ops port = {
	.set_baud = port_set_baud,
	.write = port_write,
	.drain = port_drain,
	.discard = port_discard,
};

static void send_byte(void)
{
	u8 byte = line.buffer[line.sent++ % BUFFER_BYTES];
	int copies = 1;

	if (line.sent == line.damaged) {
		line.damaged = 0;
		copies += (line.fault == LINE_DOUBLE) - (line.fault == LINE_LOSE);
		byte ^= BIT(line.fault);
	}
	while (copies--)
		emu_feed(line.emu, &byte, 1);
}

void run_line(ktime_t end)
{
	u8 bytes[EMU_OUTPUT_BYTES];
	size_t len;

	end = min(end, emu_next_event_ns(line.emu));
	if (line.sent < line.written)
		end = min(end, line.byte_due);
	line.now = max(line.now, end);
	emu_advance(line.emu, line.now);

	while (line.sent < line.written && line.byte_due <= line.now) {
		send_byte();
		line.byte_due += byte_ns();
		if (line.written - line.sent == BUFFER_BYTES / 16)
			seroled_port_writable(&line.link);
	}
	len = emu_take_output(line.emu, bytes);
	if (len) {
		dev_warn(line.link.dev, "received %zu bytes, the first %02x\n", len, *bytes);
		seroled_port_receive(&line.link, bytes, len);
	}
}

void fsleep(unsigned long us)
{
	for (ktime_t end = line.now + us * EMU_US; line.now < end;)
		run_line(end);
}

void run_worker(ktime_t end)
{
	unsigned int delay_ms;

	if (line.now < line.work_due) {
		run_line(min(end, line.work_due));
		return;
	}
	line.work_due = EMU_NEVER;
	delay_ms = line.link.driver->work(&line.link);
	if (delay_ms != SEROLED_IDLE && line.work_due == EMU_NEVER)
		line.work_due = ktime_add_ms(line.now, delay_ms);
	run_line(line.now + STEP_NS);
}

void seroled_schedule(struct seroled_link *link)
{
	line.work_due = line.now;
}

void seroled_set_state(struct seroled_link *link, enum seroled_state state)
{
	link->state = state;
}

void seroled_trace_line(struct seroled_link *link, const char *what, unsigned int value)
{
	dev_warn(link->dev, "%s %u\n", what, value);
}

struct gpio_desc *reset_gpio(void)
{
	return line.wiring.reset ? (void *)line.emu : NULL;
}

void gpiod_set_value_cansleep(struct gpio_desc *gpio, int value)
{
	emu_set_lines(line.emu, line.emu->supply, value);
}

void *devm_seroled_alloc(struct device *dev, size_t size)
{
	return calloc(1, size);
}

int seroled_read_u32(struct device *dev, const char *property, u32 min, u32 max, u32 *value)
{
	return 0;
}

int devm_seroled_add_attributes(struct seroled_link *link, const char *directory,
				unsigned int id, const struct seroled_attribute *table)
{
	return -EOPNOTSUPP;
}

/* The device is in the firmware's description, has no supply, and gets no requests. */
bool seroled_is_attached(const struct seroled_link *link)
{
	return false;
}

int seroled_set_modem_line(struct seroled_link *link, unsigned int modem_line, bool on)
{
	return -ENODEV;
}

int seroled_set_supply(struct seroled_link *link, bool on)
{
	return 0;
}

int seroled_request_exec(struct seroled_link *link, const struct seroled_request *request)
{
	return -EOPNOTSUPP;
}

bool seroled_request_pending(struct seroled_link *link)
{
	return false;
}

bool seroled_request_run(struct seroled_link *link)
{
	return false;
}

struct emu *line_open(const struct wiring *wiring)
{
	struct seroled_driver *driver = *wiring->user->driver;
	const char *switches = wiring->switches ?: "";
	char name[32], value[32];

	line.wiring = *wiring;
	line.emu = emu_create(wiring->user->model);
	line.emu->quiet = true;
	line.emu->trace = getenv("TRACE") ? stdout : NULL;
	for (int len; sscanf(switches, " %31[^=]=%31s%n", name, value, &len) == 2; switches += len)
		if (emu_set(line.emu, name, value))
			errx(EXIT_FAILURE, "cannot set %s", name);
	emu_power_on(line.emu);

	line.link = (struct seroled_link) {
		.baud = driver->baud,
		.priv = devm_seroled_alloc(NULL, driver->priv_size),
		.driver = driver,
		.port = &port,
		.running = true,
		.target_seq = 1,
	};
	if (driver->probe(&line.link))
		errx(EXIT_FAILURE, "the probe failed");
	port_set_baud(&line.link, line.link.baud);
	driver->start(&line.link);
	return line.emu;
}

struct seroled_link *line_link(void)
{
	return &line.link;
}

void line_watch(void (*watcher)(const u8 *bytes, size_t len))
{
	line.watcher = watcher;
}

void line_damage(size_t offset, int fault)
{
	line.damaged = line.written + offset + 1;
	line.fault = fault;
}

void line_run(long ms)
{
	wait_running(run_worker, false, ms);
}

long line_ms(void)
{
	return ktime_to_ms(line.now);
}

void line_set(unsigned int seed)
{
	line.wiring.user->set(&line.link, seed);
}

void line_break_port(void)
{
	line.broken = true;
}

int line_sync(void)
{
	return seroled_sync(&line.link);
}

bool line_is_ready(void)
{
	return seroled_state(&line.link) == SEROLED_READY;
}

bool line_is_absent(void)
{
	return seroled_state(&line.link) == SEROLED_ABSENT;
}

bool line_holds(void)
{
	return line.wiring.user->holds(&line.link, line.emu);
}

const char *line_ask(const char *request)
{
	const struct emu_command *command = line.emu->model->commands;
	char name[32], argument[32];
	static char answer[1024];
	FILE *out = fmemopen(answer, sizeof(answer), "w");

	*answer = 0;
	if (!out || sscanf(request, "%31s %31s", name, argument) < 1)
		errx(EXIT_FAILURE, "cannot ask for '%s'", request);
	while (command->name && strcmp(command->name, name))
		command++;
	if (command->name ? command->run(line.emu, (char *[]){ argument }, out) :
			    emu_get(line.emu, name, out))
		errx(EXIT_FAILURE, "the emulator refuses %s", request);
	fclose(out);
	return answer;
}

long line_get(const char *field)
{
	return atol(line_ask(field));
}
