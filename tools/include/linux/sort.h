/* SPDX-License-Identifier: GPL-2.0 */
#include <stdlib.h>

#define sort(base, count, size, compare, swap)	qsort(base, count, size, compare)
