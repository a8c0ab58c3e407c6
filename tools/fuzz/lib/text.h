/* SPDX-License-Identifier: GPL-2.0 */
/* What the targets for oledctl's text files share. */
#ifndef FUZZ_TEXT_H
#define FUZZ_TEXT_H

#include "fuzz.h"
#include "oledctl/oledctl.h"

/* As oledctl would read a file of these bytes; NULL if it would refuse it. */
char *text_from(const uint8_t *data, size_t size);
int text_lines(const char *text);
/* It must be fit for a terminal, and any line that it starts with must be one of @text. */
void require_fair_problem(const char *problem, const char *text);

#endif
