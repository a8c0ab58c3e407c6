/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_KERNEL_H
#define SHIM_KERNEL_H

#include <limits.h>
#include <linux/types.h>
#include <stdint.h>
#include <stdlib.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif

#define U8_MAX			UINT8_MAX
#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define DIV_ROUND_UP(n, d)	({ typeof(d) d_ = (d); ((n) + d_ - 1) / d_; })
#define min(a, b)		({ auto a_ = (a); auto b_ = (b); a_ < b_ ? a_ : b_; })
#define max(a, b)		({ auto c_ = (a); auto e_ = (b); c_ > e_ ? c_ : e_; })
#define min_t(type, a, b)	({ type f_ = (a), g_ = (b); f_ < g_ ? f_ : g_; })
#define max_t(type, a, b)	({ type h_ = (a), i_ = (b); h_ > i_ ? h_ : i_; })
#define clamp(v, low, high)	({ auto v_ = max(v, low); min(v_, high); })
#define swap(a, b)		({ auto p_ = &(a); auto q_ = &(b); auto t_ = *p_;	\
				   *p_ = *q_; *q_ = t_; })
/* Every part is built. */
#define IS_ENABLED(option)	1
#define noinline		__attribute__((__noinline__))

#endif
