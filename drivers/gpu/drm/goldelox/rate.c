// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing the line's rate.
 *
 * With current-speed, that is the rate. Without it, a panel that can be reset is first found at
 * the default rate, and then tried at higher ones, highest first. A rate is kept once pixels
 * read back right at it, and until it has too many faults.
 */
#include "goldelox.h"

#define FINE_DIVISOR	17
#define FAULT_LIMIT	3
#define FAULT_WINDOW_MS	(5 * 60 * MSEC_PER_SEC)

/* SPE's clock makes the first three exactly, and SGC's comes near the last two. */
static const unsigned int goldelox_fast_bauds[] = { 600000, 500000, 250000, 230400 };

void goldelox_rate_init(struct goldelox *panel)
{
	struct goldelox_rate *rate = &panel->conn.rate;

	*rate = (struct goldelox_rate) {
		.spe_baud = goldelox_spe_baud(panel->baud),
		.sgc_baud = panel->baud > GOLDELOX_SGC_MAX_BAUD ? GOLDELOX_DEFAULT_BAUD :
								  panel->baud,
		.too_fast = UINT_MAX,
	};
}

static unsigned int *goldelox_wanted_baud(struct goldelox *panel)
{
	struct goldelox_rate *rate = &panel->conn.rate;

	return goldelox_speaks_spe(panel) ? &rate->spe_baud : &rate->sgc_baud;
}

/*
 * A UART divides its highest rate by a whole number, and does not say what came of it. So find
 * that rate, by what the port refuses. One that is this many times @baud rounds by under 3%.
 */
static bool goldelox_port_rounds_well(struct seroled_link *link, unsigned int baud)
{
	unsigned int taken = baud, refused = FINE_DIVISOR * baud;

	if (!seroled_set_baud(link, refused))
		return true;
	while (refused - taken > taken / 256) {
		unsigned int middle = (taken + refused) / 2;

		if (seroled_set_baud(link, middle))
			refused = middle;
		else
			taken = middle;
	}
	return seroled_rates_agree(taken / DIV_ROUND_CLOSEST(taken, baud), baud);
}

/* Try the port first: without a reset, a panel at a rate that the port lacks is out of reach. */
static bool goldelox_port_can(struct goldelox *panel, unsigned int baud)
{
	struct seroled_link *link = panel->link;
	unsigned int old = link->baud;
	bool can = !seroled_set_baud(link, baud) &&
		   (baud == GOLDELOX_DEFAULT_BAUD || goldelox_can_reset(panel) ||
		    goldelox_port_rounds_well(link, baud));

	return !seroled_set_baud(link, old) && can;
}

/* If the port refuses the rate of current-speed, later tries use the default. */
bool goldelox_use_baud(struct goldelox *panel, unsigned int baud)
{
	struct goldelox_rate *rate = &panel->conn.rate;
	int ret = panel->link->baud == baud ? 0 : seroled_set_baud(panel->link, baud);

	if (ret == -EOPNOTSUPP && baud != GOLDELOX_DEFAULT_BAUD &&
	    (baud == rate->sgc_baud || baud == rate->spe_baud)) {
		dev_warn(panel->link->dev, "the port does not work at %u baud; falling back to %u\n",
			 baud, GOLDELOX_DEFAULT_BAUD);
		if (rate->sgc_baud == baud)
			rate->sgc_baud = GOLDELOX_DEFAULT_BAUD;
		if (rate->spe_baud == baud)
			rate->spe_baud = GOLDELOX_DEFAULT_BAUD;
	}
	return !ret;
}

/* Selects the highest rate that has not failed. The protocol must be known. */
static void goldelox_rate_select(struct goldelox *panel)
{
	unsigned int *wanted = goldelox_wanted_baud(panel);
	struct goldelox_rate *rate = &panel->conn.rate;

	if (!panel->raises_rate || *wanted > GOLDELOX_DEFAULT_BAUD)
		return;

	for (int i = 0; i < ARRAY_SIZE(goldelox_fast_bauds); i++) {
		unsigned int baud = goldelox_fast_bauds[i];

		if (baud >= rate->too_fast || baud > panel->conn.protocol->max_baud)
			continue;
		if (goldelox_port_can(panel, baud)) {
			*wanted = baud;
			rate->on_trial = true;
			return;
		}
		rate->too_fast = baud;
	}
}

/* The wanted rate does not work. Selects the next lower one, or @lowest if there is none. */
void goldelox_rate_lower(struct goldelox *panel, const char *cause, unsigned int lowest)
{
	unsigned int *wanted = goldelox_wanted_baud(panel), tried = *wanted;
	struct goldelox_rate *rate = &panel->conn.rate;

	rate->too_fast = tried;
	rate->on_trial = false;
	rate->faults = 0;
	*wanted = tried > GOLDELOX_DEFAULT_BAUD ? GOLDELOX_DEFAULT_BAUD : lowest;
	goldelox_rate_select(panel);
	dev_warn(panel->link->dev, "the %s does not work at %u baud; falling back to %u\n", cause,
		 tried, *wanted);
}

static bool goldelox_move_spe(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	unsigned int old = link->baud;

	while (panel->conn.rate.spe_baud != old) {
		bool port_can = goldelox_port_can(panel, panel->conn.rate.spe_baud);

		if (port_can) {
			goldelox_spe_send_rate(panel, panel->conn.rate.spe_baud);
			if (goldelox_spe_answers(panel) || goldelox_spe_answers(panel))
				return true;
		}

		goldelox_rate_lower(panel, port_can ? "panel" : "port", old);
		if (seroled_set_baud(link, old) || !goldelox_spe_answers(panel))
			return false;
	}
	return true;
}

/* Brings a panel that has just been found to the wanted rate. Returns false if it needs a reset. */
bool goldelox_rate_agree(struct goldelox *panel)
{
	struct goldelox_rate *rate = &panel->conn.rate;
	struct seroled_link *link = panel->link;

	goldelox_rate_select(panel);
	if (goldelox_speaks_spe(panel))
		return goldelox_move_spe(panel);

	if (link->baud != rate->sgc_baud && !goldelox_can_reset(panel)) {
		dev_warn(link->dev, "the panel has locked to %u baud; power-cycle it and bind again\n",
			 link->baud);
		rate->sgc_baud = link->baud;
	}
	return link->baud == rate->sgc_baud;
}

/* Counts a fault. Returns true if the rate was lowered for it, which takes a reset. */
bool goldelox_rate_fault(struct goldelox *panel)
{
	struct goldelox_rate *rate = &panel->conn.rate;
	ktime_t now = ktime_get();

	if (!panel->raises_rate || *goldelox_wanted_baud(panel) <= GOLDELOX_DEFAULT_BAUD)
		return false;

	if (!rate->faults || ktime_ms_delta(now, rate->first_fault) > FAULT_WINDOW_MS) {
		rate->first_fault = now;
		rate->faults = 0;
	}
	if (++rate->faults < FAULT_LIMIT && !rate->on_trial)
		return false;
	goldelox_rate_lower(panel, "line", GOLDELOX_DEFAULT_BAUD);
	return true;
}
