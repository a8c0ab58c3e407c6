/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for a header that older kernels keep elsewhere. */
#include <asm/unaligned.h>
