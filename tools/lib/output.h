/* SPDX-License-Identifier: GPL-2.0 */
/* The one way in which the tools write a user's file. A problem is NULL, or a static message. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include <stddef.h>

/* Notes an open file as an input, which no output may replace. */
void output_protect(int fd);
/* For use before slow work: returns a problem that output_save() is sure to have. */
const char *output_check(const char *path);
/* Replaces the file only with all of the bytes, and keeps its owner, mode and links. */
const char *output_save(const char *path, const void *bytes, size_t len);

#endif
