/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM seroled

#if !defined(_SEROLED_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _SEROLED_TRACE_H

#include <linux/seroled.h>
#include <linux/tracepoint.h>

/* The most bytes in one seroled_data event */
#define SEROLED_TRACE_CHUNK 64
#define SEROLED_TRACE_DEVICE_LEN 32

/* Events name the device and not the link, since a new binding may rename the link. */
TRACE_EVENT(seroled_data,
	TP_PROTO(const struct seroled_link *link, bool sent, size_t offset, const u8 *bytes,
		 size_t len),
	TP_ARGS(link, sent, offset, bytes, len),
	TP_STRUCT__entry(
		__array(char, device, SEROLED_TRACE_DEVICE_LEN)
		__field(bool, sent)
		__field(unsigned int, offset)
		__dynamic_array(u8, bytes, len)
	),
	TP_fast_assign(
		strscpy(__entry->device, dev_name(link->dev), SEROLED_TRACE_DEVICE_LEN);
		__entry->sent = sent;
		__entry->offset = offset;
		memcpy(__get_dynamic_array(bytes), bytes, len);
	),
	TP_printk("%s %s%s %s", __entry->device, __entry->sent ? "tx" : "rx",
		  __entry->offset ? "+" : "",
		  __print_hex(__get_dynamic_array(bytes), __get_dynamic_array_len(bytes)))
);

TRACE_EVENT(seroled_line,
	TP_PROTO(const struct seroled_link *link, const char *what, unsigned int value),
	TP_ARGS(link, what, value),
	TP_STRUCT__entry(
		__array(char, device, SEROLED_TRACE_DEVICE_LEN)
		__array(char, what, 8)
		__field(unsigned int, value)
	),
	TP_fast_assign(
		strscpy(__entry->device, dev_name(link->dev), SEROLED_TRACE_DEVICE_LEN);
		strscpy(__entry->what, what, sizeof(__entry->what));
		__entry->value = value;
	),
	TP_printk("%s %s %u", __entry->device, __entry->what, __entry->value)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
