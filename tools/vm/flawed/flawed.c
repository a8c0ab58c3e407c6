// SPDX-License-Identifier: GPL-2.0
/* One flaw for each check of the debug kernel, to show that a run would fail on it. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

/* A stale pointer on a stack can hide any one leak. */
#define FLAWED_LEAKS	16
#define FLAWED_BYTES	64

static DEFINE_MUTEX(flawed_first);
static DEFINE_MUTEX(flawed_second);

static void flawed_nest(struct mutex *outer, struct mutex *inner)
{
	guard(mutex)(outer);
	guard(mutex)(inner);
}

static int __init flawed_init(void)
{
	unsigned int bits = BITS_PER_TYPE(int);
	int *memory = kzalloc(FLAWED_BYTES, GFP_KERNEL);
	int *stale = memory;

	if (!memory)
		return -ENOMEM;
	OPTIMIZER_HIDE_VAR(stale);
	OPTIMIZER_HIDE_VAR(bits);

	/* This comes first, since a report from KASAN turns lockdep off. */
	flawed_nest(&flawed_first, &flawed_second);
	flawed_nest(&flawed_second, &flawed_first);

	preempt_disable();
	might_sleep();
	preempt_enable();

	WRITE_ONCE(*memory, 1 << bits);
	kfree(memory);
	READ_ONCE(*stale);

	for (int i = 0; i < FLAWED_LEAKS; i++)
		WRITE_ONCE(stale, kzalloc(FLAWED_BYTES, GFP_KERNEL));
	return 0;
}
module_init(flawed_init);

MODULE_DESCRIPTION("Provokes each check of the test guest's debug kernel");
MODULE_LICENSE("GPL");
