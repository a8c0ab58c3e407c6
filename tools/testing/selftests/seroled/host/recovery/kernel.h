/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of the kernel as the link's transfers and the drivers' workers use, for one thread on
 * a modelled clock. A wait moves that clock on, and a jiffy is a millisecond.
 */
#ifndef RECOVERY_KERNEL_H
#define RECOVERY_KERNEL_H

#include <asm/byteorder.h>
#include <ctype.h>
#include <errno.h>
#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#define __user
#define __printf(a, b)			__attribute__((format(printf, a, b)))
#define umode_t				mode_t
#define ERESTARTSYS			512
#define S8_MAX				INT8_MAX
#define U64_MAX				UINT64_MAX
#define SZ_1M				0x100000
#define EXPORT_SYMBOL_GPL(symbol)
#define MODULE_AUTHOR(text)
#define MODULE_DESCRIPTION(text)
#define MODULE_DEVICE_TABLE(type, table)
#define MODULE_LICENSE(text)
#define MODULE_PARM_DESC(name, text)
#define module_param_named(...)
#define module_param_call(name, set, ...)	auto const param_set_##name = set
#define module_driver(driver, ...)		auto const loaded_##driver = &(driver)

#define TP_PROTO(...)			__VA_ARGS__
#define TRACE_EVENT(name, proto, ...)		static inline void trace_##name(proto) { }
#define trace_seroled_data_enabled()	false

/* One thread needs no locks. */
struct mutex { };
#define spinlock_t			struct mutex
#define DEFINE_MUTEX(name)		struct mutex name
#define READ_ONCE(place)		(place)
#define WRITE_ONCE(place, value)	((place) = (value))
#define smp_store_mb			WRITE_ONCE
#define xchg(place, value)		({ auto new_ = (typeof(*(place)))(value); \
					   swap(*(place), new_); new_; })
#define ignore(...)			({ (void)sizeof((__VA_ARGS__, 0)); 0; })
#define guard(type)			(void)
#define scoped_guard(type, lock)	switch (ignore(lock)) default:
#define mutex_init			ignore
#define lockdep_assert_held		ignore
#define mutex_lock_interruptible	ignore
#define mutex_unlock			ignore
#define spin_lock_init			ignore
#define spin_lock_irq			ignore
#define spin_unlock_irq			ignore
#define wake_up				ignore

#define ktime_t				int64_t
#define KTIME_MAX			INT64_MAX
#define MSEC_PER_SEC			1000L
#define USEC_PER_MSEC			1000L
#define MAX_SCHEDULE_TIMEOUT		INT_MAX
#define msecs_to_jiffies(ms)		((long)(ms))
#define ktime_get_boottime		ktime_get
#define ktime_get_seconds()		(ktime_get() / 1000000000)
#define ktime_to_ms(time)		((time) / 1000000)
#define ktime_add(a, b)			((a) + (b))
#define ktime_add_ms(time, ms)		((time) + (ktime_t)(ms) * 1000000)
#define ktime_us_delta(a, b)		(((a) - (b)) / 1000)
#define ktime_ms_delta(a, b)		ktime_to_ms((a) - (b))
#define ktime_before(a, b)		((a) < (b))
#define ktime_after(a, b)		((a) > (b))
#define usleep_range_idle(us, most_us)	fsleep(us)
#define msleep(ms)			fsleep((ms) * USEC_PER_MSEC)

ktime_t ktime_get(void);
void fsleep(unsigned long us);
/* Each takes one step, which ends at @end at the latest unless the worker is busy for longer. */
void run_line(ktime_t end);
void run_worker(ktime_t end);

#define wait_running(run, condition, ms)			\
({								\
	ktime_t end_ = ktime_add_ms(ktime_get(), ms);		\
	bool met_;						\
								\
	while (!(met_ = (condition)) && ktime_get() < end_)	\
		run(end_);					\
	met_;							\
})
#define wait_event_idle_timeout(queue, ...)		wait_running(run_line, __VA_ARGS__)
#define wait_event_interruptible_timeout(queue, ...)	wait_running(run_worker, __VA_ARGS__)

#define DIV_ROUND_CLOSEST(n, d)		({ typeof(d) r_ = (d); ((n) + r_ / 2) / r_; })
#define min3(a, b, c)			({ auto m_ = min(a, b); min(m_, c); })
#define container_of(ptr, type, member)	((type *)((void *)(ptr) - offsetof(type, member)))
#define rounddown_pow_of_two(n)		BIT(fls64(n) - 1)
#define get_random_u32_below(n)		(random() % (n))
#define hweight_long			hweight64
#define GENMASK(high, low)		(2 * BIT(high) - BIT(low))
#define FIELD_PREP(mask, value)		((value) << __ffs(mask))
#define __test_and_set_bit		__set_bit
#define __test_and_clear_bit		__clear_bit
#define swab16				__builtin_bswap16
#define be16_to_cpu			__be16_to_cpu

static inline u16 get_unaligned_be16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline void put_unaligned_be16(u16 word, u8 *bytes)
{
	bytes[0] = word >> 8;
	bytes[1] = word;
}

static inline void put_unaligned_be32(u32 number, u8 *bytes)
{
	put_unaligned_be16(number >> 16, bytes);
	put_unaligned_be16(number, bytes + 2);
}

static inline bool memchr_inv(const u8 *bytes, u8 byte, size_t len)
{
	return bytes[0] != byte || memcmp(bytes, bytes + 1, len - 1);
}

/* The link's and the drivers' structures hold these, but the workers do not look into them. */
struct attribute_group;
struct delayed_work { };
struct device { };
struct device_driver { };
struct file;
struct ida { };
struct kernel_param { };
struct list_head { };
struct module;
struct notifier_block { };
struct serdev_device_driver { };
struct work_struct { };
#define wait_queue_head_t		struct list_head

struct va_format {
	const char *format;
	va_list *args;
};

struct of_device_id {
	const char *compatible;
};

/* The device has no properties, and nothing is registered or freed. */
#define device_property_present(dev, name)		ignore(dev)
#define device_property_read_bool(dev, name)		ignore(dev)
#define device_property_match_string(dev, ...)		no_value(dev)
#define device_property_count_u32(dev, ...)		no_value(dev)
#define device_property_read_u32_array(dev, name, v, n)	no_value(v)
#define device_property_read_string(dev, name, value)	no_value(value)
#define device_property_match_property_string(dev, ...)	no_value(dev)
#define devm_add_action(dev, action, data)		ignore(&(action))
#define devm_add_action_or_reset			devm_add_action
#define list_for_each_entry(entry, list, member)	for ((entry) = NULL; (entry);)
#define kobject_uevent_env(...)
#define LIST_HEAD(name)			struct list_head name
#define list_add			ignore
#define list_del			ignore
#define param_set_ushort		param_set_uint
#define kvfree				free
#define kvcalloc(count, size, flags)	calloc(count, size)
#define IS_ERR(pointer)			false
#define PTR_ERR(pointer)		0
#define ERR_PTR(error)			((void *)(long)(error))
#define dev_get_drvdata(dev)		NULL
#define sysfs_streq(a, b)		(!strcmp(a, b))
#define param_set_uint(text, param)	no_value(text)

int no_value(const void *unused);

/* The reset line, if the device has one */
struct gpio_desc;
struct gpio_desc *reset_gpio(void);
void gpiod_set_value_cansleep(struct gpio_desc *gpio, int value);
#define devm_gpiod_get_optional(...)	reset_gpio()

void dev_warn(const struct device *dev, const char *format, ...);
#define dev_err				dev_warn
#define dev_err_ratelimited		dev_warn
#define dev_notice			dev_warn
#define dev_notice_ratelimited		dev_warn
#define dev_warn_ratelimited		dev_warn
#define dev_err_probe(dev, error, ...)	({ dev_warn(dev, __VA_ARGS__); error; })

#endif
