/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of the Goldelox's self-test. */
#ifndef SELFTEST_GOLDELOX_H
#define SELFTEST_GOLDELOX_H

#include "selftest/selftest.h"

#define ACK	0x06
#define NAK	0x15

#define SPE_SET_RATE	BYTES_16(0x000b)
#define SPE_CONTRAST	BYTES_16(0xff66)
#define SPE_START_CARD	BYTES_16(0xffb1)
#define SPE_READ_WORD	BYTES_16(0xffb6)
#define SPE_READ_BYTE	BYTES_16(0xffb7)

#define SEND(test, fd, ...)	sgc_send(test, fd, FIELDS(__VA_ARGS__))

static inline int word_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline bool is_acked(const struct exchange *exchange)
{
	return exchange && exchange->rx->len && *exchange->rx->data == ACK;
}

static inline bool is_refused(const struct exchange *exchange)
{
	return exchange && exchange->rx->len == 1 && *exchange->rx->data == NAK;
}

/* goldelox_sgc.c */
/* Returns whether the panel took it. A refusal does not fail the test. */
bool sgc_send(struct selftest *test, int fd, const int64_t *fields);
void sgc_probe(struct selftest *test, int fd);
void sgc_analyse(struct findings *findings);

/* goldelox_card.c; @fd is the cmd node, or -1 on SPE */
void card_probe(struct selftest *test, int fd);
void card_analyse(struct findings *findings, bool spe);
void card_conclude(const struct recording *recording, GString *notes);

/* goldelox_times.c */
void times_analyse(struct findings *findings, bool spe);

#endif
