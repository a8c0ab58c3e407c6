// SPDX-License-Identifier: GPL-2.0
/*
 * When the board may be spoken to.
 *
 * A board that is starting or has no video must get no command, yet it is as
 * silent as a board that is ready. So listen first, ping only a few times, and
 * then wait for the board to announce itself.
 *
 *   start, reset --(listen)--> PINGING <--> CONNECTED
 *                               |   ^       a failed command pings again
 *                    no answer  v   |
 *                            BACKING_OFF
 *
 * The board's own messages act in any state: an announcement leads to CONNECTED,
 * a restart to listening, and lost video to listening with no time limit.
 */
#include "wuxga.h"

/* For a board that may be part way through its start. */
#define WUXGA_LISTEN_MS		3000
/* After resume, the video's source needs time too. */
#define WUXGA_VIDEO_MS		10000

void wuxga_reconnect(struct wuxga *wuxga, unsigned int pause_ms)
{
	wuxga->conn.garbled = 0;
	seroled_search_enter(wuxga->link, WUXGA_PINGING, pause_ms);
}

void wuxga_listen(struct wuxga *wuxga, unsigned int ms)
{
	wuxga->conn.power = WUXGA_POWER_UNKNOWN;
	seroled_invalidate(wuxga->link);
	wuxga_reconnect(wuxga, ms);
	seroled_set_state(wuxga->link,
			  wuxga->conn.no_video ? SEROLED_NO_VIDEO : SEROLED_STARTING);
}

/* The board is awake and takes commands, but may have forgotten everything. */
static void wuxga_restore(struct wuxga *wuxga)
{
	struct wuxga_conn *conn = &wuxga->conn;

	seroled_search_enter(wuxga->link, SEROLED_CONNECTED, 0);
	conn->power = WUXGA_AWAKE;
	conn->ever_heard = true;
	conn->no_video = false;
	conn->job_failures = 0;
	conn->levels_unread = wuxga->has_luminance ? wuxga->oleds : 0;
	wuxga_resend_all(wuxga);
	seroled_set_state(wuxga->link, SEROLED_STARTING);
}

void wuxga_handle_message(struct wuxga *wuxga)
{
	switch (wuxga_take_message(wuxga)) {
	case WUXGA_VIDEO_LOST:
		wuxga->conn.no_video = true;
		wuxga_reconnect(wuxga, SEROLED_IDLE);
		seroled_set_state(wuxga->link, SEROLED_NO_VIDEO);
		break;
	case WUXGA_RESTARTED:
		wuxga_listen(wuxga, WUXGA_START_MS);
		break;
	case WUXGA_ANNOUNCED:
		WRITE_ONCE(wuxga->announcements, wuxga->announcements + 1);
		wuxga_restore(wuxga);
		break;
	default:
		break;
	}
}

static void wuxga_give_up(struct wuxga *wuxga)
{
	struct seroled_link *link = wuxga->link;

	if (wuxga->conn.no_video) {
		wuxga_reconnect(wuxga, SEROLED_IDLE);
		return;
	}

	seroled_search_enter(link, WUXGA_BACKING_OFF, 0);
	seroled_search_back_off(link);
	WRITE_ONCE(link->search.wanted, false);
	seroled_report_absent(link, "no answer; check the HDMI video, TX, RX and the supply\n");
}

/*
 * A sleeping board may ignore a read, and one that is awake the wake command, so
 * the last try is of the other kind. The read goes first where it can: if the board
 * is short of an operand, the W of a wake command would write a register.
 */
static void wuxga_ping(struct wuxga *wuxga)
{
	struct wuxga_conn *conn = &wuxga->conn;
	bool last = wuxga->link->search.tries == WUXGA_TRIES - 1;
	bool awake = conn->power == WUXGA_AWAKE;
	int ret;

	ret = awake != last ? wuxga_cmd_ping(wuxga) : wuxga_cmd_wake(wuxga);
	if (ret == -ECANCELED)
		return;
	/* Try again after noise: a board that waits for video sends nothing at all. */
	if (ret && wuxga_heard_noise(wuxga) && conn->garbled++ < WUXGA_TRIES)
		return;

	if (ret && last)
		wuxga_give_up(wuxga);
	else if (ret)
		wuxga->link->search.tries++;
	else if (awake && seroled_state(wuxga->link) != SEROLED_ABSENT)
		seroled_search_enter(wuxga->link, SEROLED_CONNECTED, 0);
	else
		wuxga_restore(wuxga);
}

unsigned int wuxga_search(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;

	switch (link->search.state) {
	case WUXGA_BACKING_OFF:
		/* A board that was never heard most likely waits for video: leave it alone. */
		if (!wuxga->conn.ever_heard && !READ_ONCE(link->search.wanted))
			return SEROLED_IDLE;
		wuxga_reconnect(wuxga, 0);
		break;
	case WUXGA_PINGING:
		wuxga_ping(wuxga);
		break;
	}
	return 0;
}

void wuxga_start(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;
	bool no_video;

	wuxga_handle_message(wuxga);
	no_video = wuxga->conn.no_video;
	wuxga->conn = (struct wuxga_conn){ .no_video = no_video };
	seroled_search_begin(link, WUXGA_PINGING, 0);

	/* A suspended port may have missed the announcement, so even no-video gets a deadline. */
	if (no_video)
		wuxga_listen(wuxga, WUXGA_VIDEO_MS);
	else
		wuxga_listen(wuxga, link->supply ? WUXGA_START_MS : WUXGA_LISTEN_MS);
}
