// SPDX-License-Identifier: GPL-2.0
/* The queue of requests, from their callers to the worker. */
#include <linux/export.h>
#include <linux/kref.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "internal.h"

/* The worker gets a copy, so that the caller can be killed while its request runs. */
struct seroled_queued {
	struct seroled_request request;
	struct kref ref;
	u64 seq;		/* the last change that must be applied first */
	struct list_head node;	/* this and the next two are guarded by the link's lock */
	bool running;
	int result;
	u64 data[];
};

static void seroled_queued_free(struct kref *ref)
{
	kvfree(container_of(ref, struct seroled_queued, ref));
}

/**
 * seroled_request_exec - have the worker run a request, and wait for its result
 * @link: the link
 * @request: the request
 *
 * Any signal withdraws a request that has not begun. After that only a fatal
 * signal ends the wait, since a restarted system call would run it twice.
 *
 * Return: the request's result; -EIO if the device is unreachable or keeps
 * failing; -ENOMEM; or the error of seroled_wait().
 */
int seroled_request_exec(struct seroled_link *link, const struct seroled_request *request)
{
	size_t in_size = ALIGN(request->in_len, sizeof(u64));
	unsigned int failures = READ_ONCE(link->failures);
	struct seroled_queued *queued;
	int ret;

	if (signal_pending(current))
		return -ERESTARTSYS;

	queued = kvzalloc(sizeof(*queued) + in_size + request->out_len, GFP_KERNEL);
	if (!queued)
		return -ENOMEM;
	kref_init(&queued->ref);
	queued->request = *request;
	queued->request.in = queued->data;
	queued->request.out = (void *)queued->data + in_size;
	if (request->in_len)
		memcpy(queued->data, request->in, request->in_len);
	queued->seq = request->after_changes ? seroled_target_seq(link) : 0;
	queued->result = -EINPROGRESS;

	scoped_guard(spinlock_irq, &link->lock)
		list_add_tail(&queued->node, &link->requests);
	seroled_schedule(link);
	ret = seroled_wait(link, READ_ONCE(queued->result) != -EINPROGRESS ||
			   seroled_should_give_up(link, failures));
	scoped_guard(spinlock_irq, &link->lock)
		list_del_init(&queued->node);

	/* Pairs with seroled_request_run(): the result and the output are complete. */
	if (wait_event_killable(link->progress, !smp_load_acquire(&queued->running)))
		ret = -EINTR;
	else if (queued->result != -EINPROGRESS)
		ret = queued->result;
	else if (!ret)
		ret = -EIO;
	if (!ret && request->out_len)
		memcpy(request->out, queued->request.out, request->out_len);
	kref_put(&queued->ref, seroled_queued_free);
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_request_exec);

bool seroled_request_pending(struct seroled_link *link)
{
	bool pending;

	scoped_guard(spinlock_irq, &link->lock)
		pending = !list_empty(&link->requests);
	return pending;
}
EXPORT_SYMBOL_GPL(seroled_request_pending);

/* Runs the oldest request. Returns false if there is none, or if it waits for earlier changes. */
bool seroled_request_run(struct seroled_link *link)
{
	struct seroled_queued *queued;
	int result;

	scoped_guard(spinlock_irq, &link->lock) {
		queued = list_first_entry_or_null(&link->requests, struct seroled_queued, node);
		if (!queued || queued->seq > link->applied_seq)
			return false;
		queued->running = true;
		kref_get(&queued->ref);
	}

	result = queued->request.run(link, &queued->request);

	scoped_guard(spinlock_irq, &link->lock) {
		if (result != -EINPROGRESS)
			list_del_init(&queued->node);
		WRITE_ONCE(queued->result, result);
		/* Pairs with seroled_request_exec(). */
		smp_store_release(&queued->running, false);
	}
	wake_up_all(&link->progress);
	kref_put(&queued->ref, seroled_queued_free);
	return true;
}
EXPORT_SYMBOL_GPL(seroled_request_run);
