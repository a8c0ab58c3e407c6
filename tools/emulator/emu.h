/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An emulated device at the far end of a serial line.
 *
 * The emulator shares no code with the drivers, so that a misreading of a manual is not
 * repeated on both sides. The core does no I/O: bytes and the current time go in, and bytes
 * come out, which lets the benchmark link it directly.
 */
#ifndef EMU_H
#define EMU_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
/* Identical to the test harness's definition, so that both headers can be included. */
#define __printf(a, b)		__attribute__((format(printf, a, b)))

#define EMU_US			1000LL
#define EMU_MS			(1000 * EMU_US)
#define EMU_S			(1000 * EMU_MS)
#define EMU_NEVER		INT64_MAX
#define EMU_OUTPUT_BYTES	4096

struct emu;

/**
 * struct emu_field - a long that "get" reads and, if it has a range, "set" writes
 * @name: its name; %NULL ends a table
 * @offset: where it is in the model's state
 * @max: its largest value, or 0 if it is read-only
 * @words: names of the values from 0 up, ended by %NULL; implies the range
 * @help: a line for --help
 */
struct emu_field {
	const char *name;
	size_t offset;
	long max;
	const char *const *words;
	const char *help;
};

#define EMU_WORDS(...)		((const char *const []){ __VA_ARGS__, NULL })

/**
 * struct emu_command - a line on the control socket
 * @name: its first word; %NULL ends a table
 * @usage: its arguments and purpose, for --help
 * @argc: how many arguments it takes
 * @run: prints any result to @out, on one line; returns %NULL or an error
 */
struct emu_command {
	const char *name;
	const char *usage;
	int argc;
	const char *(*run)(struct emu *emu, char **argv, FILE *out);
};

/**
 * struct emu_model - one kind of device
 * @name: as given on the command line
 * @baud: its usual rate
 * @state_size: size of &emu.state, which starts as zeroes
 * @fields: its switches and visible state
 * @commands: optional control commands
 * @init: sets the defaults of the switches, once
 * @destroy: optional; frees what the state points to
 * @field_set: optional; a field has just been written
 * @start: power came on, or a reset ended
 * @power_lost: optional; the supply is about to go
 * @receive: a byte from the host
 * @transmit: optional; rewrites @len outgoing bytes as the host gets them; returns their count
 * @timer: optional; &emu.timer_ns has passed
 * @picture: optional; fills @rgb, unless %NULL, with what a viewer sees as 0xRRGGBB
 */
struct emu_model {
	const char *name;
	long baud;
	size_t state_size;
	const struct emu_field *fields;
	const struct emu_command *commands;
	void (*init)(struct emu *emu);
	void (*destroy)(struct emu *emu);
	void (*field_set)(struct emu *emu, const long *field);
	void (*start)(struct emu *emu);
	void (*power_lost)(struct emu *emu);
	void (*receive)(struct emu *emu, uint8_t byte);
	size_t (*transmit)(struct emu *emu, uint8_t bytes[EMU_OUTPUT_BYTES], size_t len);
	void (*timer)(struct emu *emu);
	void (*picture)(struct emu *emu, int *width, int *height, uint32_t *rgb);
};

/* Every model that is linked in is found through one section. */
#define EMU_REGISTER(model)						\
	static const struct emu_model *const model##_entry		\
	__attribute__((used, section("emu_models"))) = &(model)

extern const struct emu_model *const __start_emu_models[], *const __stop_emu_models[];

/* One-shot faults: each field counts bytes down, and the fault hits the byte that reaches 0. */
struct emu_faults {
	long drop;
	long garble;
	long repeat;
	long unplug;
};

/*
 * The faults of noise.c. FAULT_LINE stands for any except a loss of power, and FAULT_REPLIES for
 * any on the way to the host.
 */
enum {
	FAULT_ANY, FAULT_LINE, FAULT_REPLIES, FAULT_DROP_IN, FAULT_ADD_IN, FAULT_CHANGE_IN,
	FAULT_DROP_OUT, FAULT_ADD_OUT, FAULT_CHANGE_OUT, FAULT_LATE, FAULT_TWICE, FAULT_NAK,
	FAULT_NEVER, FAULT_BABBLE, FAULT_POWER,
};

/* The edges of the host's DTR on which the cable resets the device */
enum { EMU_DTR_NEVER, EMU_DTR_DROP, EMU_DTR_RAISE, EMU_DTR_EITHER };

struct emu_noise {
	long seed;
	long wanted;
	long gap_ms;
	long left;
	long struck;
	unsigned int state;

	/* The next fault */
	long next;
	int64_t armed_ns;
	long skip;		/* bytes from the host to pass before the fault */
	uint8_t byte;
	unsigned int chance;

	/* The fault that is in progress, or 0 */
	long lasting;
	int64_t ends_ns;
	int64_t babble_ns;
};

struct emu {
	const struct emu_model *model;
	void *state;

	long baud;		/* the rate of the timing model */
	long host_baud;		/* the rate of the host's port; 0 if that cannot be seen */
	bool own_baud;		/* the device sets the model's rate, whatever the host's is */
	long realtime;
	long latency_ms;
	long supply;
	long reset;
	long dtr;
	long dtr_reset;		/* EMU_DTR_* */
	long dtr_edges;
	long connected;
	struct emu_faults to_device;
	struct emu_faults to_host;
	struct emu_noise noise;

	long model_ns;		/* how long the traffic so far would take on a real line */
	long bytes_in;
	long bytes_out;
	long starts;
	long violations;
	char last_violation[160];
	bool quiet;		/* count violations without printing them */
	FILE *trace;

	/* These are on the caller's clock, not the model's. */
	int64_t now_ns;
	int64_t started_ns;
	int64_t timer_ns;
	int64_t busy_until_ns;

	uint8_t output[EMU_OUTPUT_BYTES];
	size_t output_len;
	int64_t output_due_ns;
};

/* For programs that run a device */
const struct emu_model *emu_model_at(size_t index);
struct emu *emu_create(const char *model);
void emu_destroy(struct emu *emu);
void emu_power_on(struct emu *emu);
void emu_set_lines(struct emu *emu, bool supply, bool reset);
void emu_set_dtr(struct emu *emu, bool dtr);
void emu_feed(struct emu *emu, const uint8_t *bytes, size_t len);
void emu_advance(struct emu *emu, int64_t now_ns);
int64_t emu_next_event_ns(const struct emu *emu);
size_t emu_take_output(struct emu *emu, uint8_t bytes[EMU_OUTPUT_BYTES]);

/* For the models */
void emu_spend(struct emu *emu, int64_t ns);
void emu_pause(struct emu *emu, int64_t ns);
void emu_send(struct emu *emu, const void *bytes, size_t len);
void emu_violation(struct emu *emu, const char *format, ...) __printf(2, 3);
void emu_trace(struct emu *emu, const char *format, ...) __printf(2, 3);

/* noise.c */
extern const char *const emu_fault_names[];

void noise_restart(struct emu *emu);
size_t noise_to_device(struct emu *emu, uint8_t bytes[2]);
bool noise_delays(struct emu *emu);
size_t noise_to_host(struct emu *emu, uint8_t bytes[EMU_OUTPUT_BYTES], size_t len);
void noise_advance(struct emu *emu);
int64_t noise_next_event_ns(const struct emu *emu);

/* fields.c */
bool emu_parse_number(const char *text, long max, long *value);
const char *emu_get(struct emu *emu, const char *name, FILE *out);
const char *emu_set(struct emu *emu, const char *name, const char *value);
void emu_print_state(struct emu *emu, FILE *out);
void emu_print_fields(const struct emu_model *model, FILE *out);

#endif
