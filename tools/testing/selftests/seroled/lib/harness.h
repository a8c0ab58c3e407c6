/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's test harness, with a limit that suits an emulated CPU on a busy machine. */
#ifndef HARNESS_H
#define HARNESS_H

#include <kselftest_harness.h>

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 900

#endif
