/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tek Gear O5: one board an eye, and up to two on a UART.
 *
 *   sysfs.c, backlight.c   what the user asks for
 *   worker.c, settings.c   what to send next, and what each board then holds
 *   connect.c              which boards answer, and which checksum they take
 *   protocol.c             the packets
 *
 * Lock order: a backlight's own locks, then o5.lock.
 */
#ifndef _TEKGEAR_O5_H
#define _TEKGEAR_O5_H

#include <linux/bitops.h>
#include <linux/seroled.h>
#include <linux/seroled_log.h>
#include <linux/seroled_ratio.h>

enum o5_side { O5_LEFT, O5_RIGHT, O5_SIDES };

#define O5_BOTH			GENMASK(O5_SIDES - 1, 0)

enum o5_checksum { O5_SUM, O5_XOR, O5_NEG_SUM, O5_NOT_SUM, O5_CHECKSUMS };

#define O5_ANY_CHECKSUM		GENMASK(O5_CHECKSUMS - 1, 0)

/* Each command for all channels is followed by those for red, green, blue and mono. */
enum o5_action {
	O5_LUMINANCE,
	O5_VBLACK,
	O5_GAIN, O5_GAIN_RED, O5_GAIN_GREEN, O5_GAIN_BLUE, O5_GAIN_MONO,
	O5_OFFSET, O5_OFFSET_RED, O5_OFFSET_GREEN, O5_OFFSET_BLUE, O5_OFFSET_MONO,
	O5_ENABLE,
	O5_GRAYSCALE,
	O5_ZOOM,
	O5_SETTINGS,
	O5_LOAD_SAVED = O5_SETTINGS,
	O5_LOAD_FACTORY,
	/* Those above are repeated to a board that may have lost them. */
	O5_RESENDABLE,
	O5_SAVE = O5_RESENDABLE,
	O5_READBACK,
	O5_SET_CHECKSUMS,
};

/* The board needs 20 ms, and only a longer silence makes it drop half a packet. */
#define O5_GAP_MS		25
#define O5_RETRY_MS		1000
/* The reply's length is not documented. A board has 13 settings to report. */
#define O5_REPLY_MAX		128
#define O5_MAX_LEVEL		255
#define O5_MAX_OFFSET		127

struct o5_command {
	enum o5_action action;
	unsigned long eyes;
	u8 value;
};

struct o5_reply {
	size_t len;
	u8 bytes[O5_REPLY_MAX];
};

/* One board */
struct o5_eye {
	struct o5 *o5;
	struct backlight_device *backlight;	/* NULL if the eye is not fitted */
	int power;		/* the backlight's, as last seen; guarded by its ops_lock */

	/* These are by action, and guarded by o5.lock. */
	struct seroled_log log;		/* of the writes that still have an effect */
	u8 written[O5_RESENDABLE];	/* their values */
	int known[O5_SETTINGS];		/* the value once all writes are sent, or -ENODATA */
};

/* connect.c has the diagram. */
enum o5_search_state { O5_SEARCHING = SEROLED_CONNECTED + 1, O5_UNPOWERED };

struct o5_conn {
	bool may_power_cycle;		/* if no board answers */
	unsigned long checksums;	/* bitmap of those not ruled out */
	unsigned long answering;	/* bitmap of sides */
	unsigned long ever_answered;	/* since probe, or since the user set the checksum */
	bool polling;			/* for boards that have fallen silent since the start */
	bool other_device;		/* something else has answered in this search */
	unsigned int silent_rounds;	/* of the search, since the last answer */
};

struct o5 {
	struct seroled_link *link;
	unsigned long fitted;		/* bitmap of sides */

	struct mutex lock;		/* guards the eyes' settings, and their ratio */
	struct o5_eye eyes[O5_SIDES];
	struct seroled_ratio ratio;

	/* Only the worker writes these. */
	struct o5_conn conn;
	enum o5_action repeated;	/* the setting that was healed last */
};

/* While no board has answered, sum is the most likely. */
static inline unsigned long o5_checksums_in_use(const struct o5 *o5)
{
	unsigned long checksums = READ_ONCE(o5->conn.checksums);

	return checksums == O5_ANY_CHECKSUM ? BIT(O5_SUM) : checksums;
}

static inline bool o5_is_for_all_channels(enum o5_action action)
{
	return action == O5_GAIN || action == O5_OFFSET;
}

/* backlight.c */
int o5_backlight_add(struct o5 *o5, enum o5_side side);
void o5_backlight_sync(struct o5_eye *eye);

/* connect.c */
void o5_start(struct seroled_link *link);
void o5_search_again(struct o5 *o5);
void o5_search_begin(struct o5 *o5);
unsigned int o5_search(struct seroled_link *link);
int o5_ask(struct o5 *o5, enum o5_side side, struct o5_reply *reply);
int o5_confirm(struct o5 *o5, unsigned long eyes);

/* protocol.c */
extern const char *const o5_eyes_names[O5_BOTH];
extern const char *const o5_checksum_names[];

static inline const char *o5_eyes_name(unsigned long eyes)
{
	return o5_eyes_names[eyes - 1];
}

unsigned long o5_same_checksums(const struct o5_command *cmd, enum o5_checksum checksum);
int o5_send(struct seroled_link *link, const struct o5_command *cmd, unsigned long checksums);
int o5_read_back(struct seroled_link *link, enum o5_side side, enum o5_checksum checksum,
		 bool wait_long, struct o5_reply *reply);

/* settings.c */
extern const u8 o5_factory_values[O5_SETTINGS];

void o5_settings_init(struct o5 *o5);
int o5_settings_get(struct o5 *o5, unsigned long eyes, enum o5_action setting);
void o5_settings_record(struct o5 *o5, const struct o5_command *cmd, bool sent);
void o5_settings_scale(struct o5 *o5, u8 level);
void o5_settings_resend(struct o5 *o5);
bool o5_settings_start_round(struct o5 *o5);
bool o5_settings_take(struct o5 *o5, struct o5_command *cmd);

/* sysfs.c */
int o5_add_attributes(struct seroled_link *link);

/* worker.c */
int o5_request(struct o5 *o5, const struct o5_command *cmd, struct o5_reply *reply);
int o5_ping(struct seroled_link *link);
unsigned int o5_work(struct seroled_link *link);
void o5_stop(struct seroled_link *link);

#endif
