/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM seroled

#if !defined(_SEROLED_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _SEROLED_TRACE_H

#include <linux/seroled.h>
#include <linux/tracepoint.h>

/* Enough for any command's header. */
#define SEROLED_TRACE_BYTES 16

DECLARE_EVENT_CLASS(seroled_bytes,
	TP_PROTO(const struct seroled_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len),
	TP_STRUCT__entry(
		__array(char, name, SEROLED_NAME_LEN)
		__array(u8, bytes, SEROLED_TRACE_BYTES)
		__field(unsigned int, kept)
		__field(unsigned int, len)
	),
	TP_fast_assign(
		memcpy(__entry->name, link->name, SEROLED_NAME_LEN);
		__entry->len = len;
		__entry->kept = min_t(size_t, len, SEROLED_TRACE_BYTES);
		if (len)
			memcpy(__entry->bytes, bytes, __entry->kept);
	),
	TP_printk("%s len=%u %s", __entry->name, __entry->len,
		  __print_hex(__entry->bytes, __entry->kept))
);

DEFINE_EVENT(seroled_bytes, seroled_tx,
	TP_PROTO(const struct seroled_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

DEFINE_EVENT(seroled_bytes, seroled_rx,
	TP_PROTO(const struct seroled_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

TRACE_EVENT(seroled_done,
	TP_PROTO(const struct seroled_link *link, size_t received, int result),
	TP_ARGS(link, received, result),
	TP_STRUCT__entry(
		__array(char, name, SEROLED_NAME_LEN)
		__field(unsigned int, received)
		__field(int, result)
	),
	TP_fast_assign(
		memcpy(__entry->name, link->name, SEROLED_NAME_LEN);
		__entry->received = received;
		__entry->result = result;
	),
	TP_printk("%s received=%u result=%d", __entry->name, __entry->received, __entry->result)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
