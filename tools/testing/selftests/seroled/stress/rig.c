// SPDX-License-Identifier: GPL-2.0
#include <glob.h>

#include "rig.h"

const char *const kind_labels[KINDS] = { "goldelox", "drpc100", "o5", "wuxga" };
const char *const kind_modules[KINDS] = { "goldelox", "drpc100", "tekgear_o5", "mra_wuxga" };

void rig_open(struct rig *rig, const char *label)
{
	device_find(&rig->device, label);
	rig->top_row = 0;
	for (rig->kind = KINDS - 1; rig->kind > GOLDELOX; rig->kind--)
		if (!strcmp(basename(rig->device.driver), kind_modules[rig->kind]))
			break;
	if (!WAIT_FOR(device_reads(&rig->device, "state", "ready")))
		errx(EXIT_FAILURE, "%s is %s", label, device_read(&rig->device, "state"));
}

void rig_open_kind(struct rig *rig, enum kind kind)
{
	char pattern[PATH_MAX];

	sprintf(pattern, "/sys/bus/serial/drivers/%s/serial*/label", kind_modules[kind]);
	if (!WAIT_FOR(find_path(pattern)))
		errx(EXIT_FAILURE, "%s has no device", kind_modules[kind]);
	rig_open(rig, read_file(find_path(pattern)));
}

void rig_attach(struct rig *rig, enum kind kind, const char *port)
{
	char label[sizeof(rig->device.label)];

	snprintf(label, sizeof(label), "%s-tty", kind_labels[kind]);
	if (system(format("oledctl attach %s %s label=%s >/dev/null 2>&1 &", port,
			  kind_modules[kind], label)))
		errx(EXIT_FAILURE, "cannot attach %s", label);
	rig_open(rig, label);
}

void rig_attach_pty(struct rig *rig, enum kind kind)
{
	const char *label = kind_labels[kind];

	if (system(format("socat pty,rawer,link=/tmp/%s open:/dev/virtio-ports/%s-tty-line &",
			  label, label)) || !WAIT_FOR(!access(format("/tmp/%s", label), F_OK)))
		errx(EXIT_FAILURE, "no pty for %s", label);
	rig_attach(rig, kind, format("/tmp/%s", label));
}

int in_parallel(int count, bool (*run)(int index))
{
	int failed = 0, status;
	pid_t children[count];

	fflush(NULL);
	for (int i = 0; i < count; i++) {
		children[i] = fork();
		if (!children[i])
			exit(!run(i));
	}
	for (int i = 0; i < count; i++)
		failed += children[i] < 0 || waitpid(children[i], &status, 0) < 0 || status;
	return failed;
}

/* Objects, since pages would count fragments too. kmemleak's own follow the others'. */
static long slab_bytes(void)
{
	FILE *slabs = fopen("/proc/slabinfo", "r");
	long total = 0, objects, size;
	char line[256], name[64];

	if (!slabs)
		err(EXIT_FAILURE, "slabinfo");
	while (fgets(line, sizeof(line), slabs))
		if (sscanf(line, "%63s %ld %*d %ld", name, &objects, &size) == 3 &&
		    !strstr(name, "kmemleak"))
			total += objects * size;
	fclose(slabs);
	return total;
}

static long vmalloc_kib(void)
{
	const char *field = "VmallocUsed:";

	return atol(strstr(read_file("/proc/meminfo"), field) + strlen(field));
}

long kernel_memory_kib(void)
{
	glob_t caches;

	/* RCU holds on to freed objects for a moment, and KASAN until their cache is shrunk. */
	sleep_ms(1000);
	if (write_file("/proc/sys/vm/drop_caches", "2") ||
	    glob("/sys/kernel/slab/*/shrink", 0, NULL, &caches))
		errx(EXIT_FAILURE, "cannot shrink the kernel's caches");
	for (int pass = 0; pass < 2; pass++)
		for (size_t i = 0; i < caches.gl_pathc; i++)
			write_file(caches.gl_pathv[i], "1");
	globfree(&caches);
	return slab_bytes() / 1024 + vmalloc_kib();
}
