/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for a header that older kernels lack. compat.h supplies what it would. */
