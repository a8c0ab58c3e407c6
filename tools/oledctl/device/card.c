// SPDX-License-Identifier: GPL-2.0
/* A Goldelox's card node. */
#include <blkid/blkid.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "device/native.h"

/* Small enough for the progress bar to move on a slow line. */
#define PIECE_BYTES	(4 * SECTOR_BYTES)

/* The size that libblkid is told. Only a few sectors of it are filled in. */
#define PROBED_BYTES	(1 << 30)

const char *card_sector_option = "0";
static const char *force, *formatted_too;

const struct flag card_write_flags[] = {
	{ "force", NULL, &force, "overwrite the sectors" },
	{ "overwrite-filesystem", NULL, &formatted_too, "also on a formatted card" },
	{ }
};

long card_sector(long last)
{
	return argument_number("--sector", card_sector_option, 0, last);
}

static long last_sector(long sector, int64_t len)
{
	return sector + (len - 1) / SECTOR_BYTES;
}

static char *name_sectors(long sector, size_t len)
{
	long last = last_sector(sector, len);

	return last == sector ? g_strdup_printf("sector %ld", sector) :
				g_strdup_printf("sectors %ld to %ld", sector, last);
}

void card_require_force(const struct device *device, long sector, size_t len)
{
	if (!force)
		fail_usage("%s: this would overwrite %s of the card; add --force to do so",
			   device->label, name_sectors(sector, len));
}

/* @result is what the failed read or write returned. */
[[noreturn]] static void fail_at(const struct device *device, int64_t offset, ssize_t result)
{
	long sector = offset / SECTOR_BYTES;
	int error = errno;

	if (!result || error == ENOSPC)
		fail("%s: sector %ld is past the end of the card", device->label, sector);
	if (error == ENOMEDIUM)
		fail("%s: there is no card in the panel", device->label);
	if (error == EBUSY)
		fail("%s: a program runs from the card; end it with 'oledctl card stop'",
		     device->label);
	if (error == EIO && !strcmp(device_state(device), "ready"))
		fail("%s: the card failed at sector %ld; it may be worn out or too small",
		     device->label, sector);
	fail("%s: sector %ld: %s", device->label, sector, device_explain(device, error));
}

void card_fetch(struct device *device, int fd, int64_t offset, uint8_t *bytes, size_t len)
{
	for (size_t done = 0; done < len;) {
		ssize_t got = pread64(fd, bytes + done, len - done, offset + done);

		if (got <= 0)
			fail_at(device, offset + done, got);
		done += got;
	}
}

void card_check_room(struct device *device, int fd, long sector, int64_t len)
{
	uint8_t byte;

	card_fetch(device, fd, (int64_t)last_sector(sector, len) * SECTOR_BYTES, &byte, 1);
}

/* The line is too slow for all that libblkid would read. It gets the sectors with signatures. */
static int copy_signatures(struct device *device, int fd)
{
	static const long sectors[] = { 0, 1, 2, 7, 32, 38, 64, 68, 128, 256 };
	int copy = memfd_create("card", MFD_CLOEXEC);
	uint8_t bytes[SECTOR_BYTES];

	if (copy < 0 || ftruncate(copy, PROBED_BYTES))
		fail_errno("%s", device->label);
	for (size_t i = 0; i < G_N_ELEMENTS(sectors); i++) {
		card_fetch(device, fd, sectors[i] * SECTOR_BYTES, bytes, sizeof(bytes));
		if (pwrite(copy, bytes, sizeof(bytes), sectors[i] * SECTOR_BYTES) < 0)
			fail_errno("%s", device->label);
	}
	return copy;
}

void card_refuse_formatted(struct device *device, int fd, const char *remedy)
{
	int copy = copy_signatures(device, fd);
	blkid_probe probe = blkid_new_probe();
	const char *name;

	if (!probe || blkid_probe_set_device(probe, copy, 0, 0) ||
	    blkid_probe_set_superblocks_flags(probe, BLKID_SUBLKS_TYPE | BLKID_SUBLKS_BADCSUM) ||
	    blkid_probe_enable_partitions(probe, true) || blkid_do_fullprobe(probe) < 0)
		fail("%s: cannot tell whether the card is formatted", device->label);

	if (!blkid_probe_lookup_value(probe, "TYPE", &name, NULL))
		fail("%s: the card has a file system (%s); to write on it anyway, %s",
		     device->label, name, remedy);
	/* Without its entries, libblkid names a GPT after the table that protects it. */
	if (!blkid_probe_lookup_value(probe, "PTTYPE", &name, NULL))
		fail("%s: the card has a partition table (%s); to write on it anyway, %s",
		     device->label, strcmp(name, "PMBR") ? name : "gpt", remedy);
	blkid_free_probe(probe);
	close(copy);
}

int card_open_to_write(struct device *device, long sector, int64_t len)
{
	int fd = device_open(device, "*-card", O_RDWR);

	card_check_room(device, fd, sector, len);
	if (!formatted_too) {
		progress_start(device->label, 0);
		card_refuse_formatted(device, fd, "add --overwrite-filesystem");
		progress_end();
	}
	printf("%s: overwriting %s of the card\n", device->label, name_sectors(sector, len));
	fflush(stdout);
	return fd;
}

static void write_piece(struct device *device, int fd, int64_t offset, const uint8_t *bytes,
			size_t len)
{
	for (size_t done = 0; done < len;) {
		ssize_t put = pwrite64(fd, bytes + done, len - done, offset + done);

		if (put <= 0)
			fail_at(device, offset + done, put);
		done += put;
	}
}

static void store_piece(struct device *device, int fd, int64_t offset, const uint8_t *bytes,
			size_t len)
{
	uint8_t found[PIECE_BYTES];

	write_piece(device, fd, offset, bytes, len);
	card_fetch(device, fd, offset, found, len);
	for (size_t i = 0; i < len; i++)
		if (found[i] != bytes[i])
			fail("%s: sector %ld reads back wrong; check the card and the cable",
			     device->label, (long)((offset + i) / SECTOR_BYTES));
}

/* Only a write shows that a sector exists. This one leaves it as it is. */
static void try_last_sector(struct device *device, int fd, long sector, size_t len)
{
	int64_t offset = (int64_t)last_sector(sector, len) * SECTOR_BYTES;
	uint8_t old[SECTOR_BYTES];

	card_fetch(device, fd, offset, old, sizeof(old));
	write_piece(device, fd, offset, old, sizeof(old));
}

void card_store(struct device *device, long sector, const uint8_t *bytes, size_t len)
{
	int64_t start = (int64_t)sector * SECTOR_BYTES;
	char *cache = device_read(device, "card_cache");
	int fd = card_open_to_write(device, sector, len);
	uint8_t unfinished[SECTOR_BYTES];

	progress_start(device->label, device_wire_ms(device, 2 * len));
	if (len > SECTOR_BYTES)
		try_last_sector(device, fd, sector, len);

	report_half_done(g_strdup_printf("%s: the write to %s is unfinished; do it again",
					 device->label, name_sectors(sector, len)));
	if (len > SECTOR_BYTES) {
		stored_make_unfinished(unfinished);
		write_piece(device, fd, start, unfinished, sizeof(unfinished));
	}
	for (size_t done = SECTOR_BYTES; done < len; done += PIECE_BYTES) {
		progress_update(done, len);
		store_piece(device, fd, start + done, bytes + done, MIN(len - done, PIECE_BYTES));
	}
	store_piece(device, fd, start, bytes, MIN(len, SECTOR_BYTES));
	report_half_done(NULL);
	progress_end();
	close(fd);

	if (g_strcmp0(cache, device_read(device, "card_cache")))
		notice("%s: card_cache used some of those sectors, and is now off", device->label);
}
