/* SPDX-License-Identifier: GPL-2.0 */
/* What every target of libFuzzer uses. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)	require(condition, #condition, __FILE__, __LINE__)

static inline void require(bool holds, const char *condition, const char *file, int line)
{
	if (holds)
		return;
	fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
	abort();
}

struct input {
	const uint8_t *next;
	size_t left;
};

/* Gives zeroes past the end, so that every input means something. */
static inline uint8_t take_byte(struct input *input)
{
	if (!input->left)
		return 0;
	input->left--;
	return *input->next++;
}

static inline uint16_t take_word(struct input *input)
{
	uint8_t high = take_byte(input);

	return high << 8 | take_byte(input);
}

static inline int take_within(struct input *input, int least, int most)
{
	return least + take_byte(input) % (most - least + 1);
}

#endif
