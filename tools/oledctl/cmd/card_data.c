// SPDX-License-Identifier: GPL-2.0
/* card read and card write */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/native.h"

/* Writing and verifying this much takes half a day at 115,200 baud. */
#define MOST_MIB	256

static int run_read(char **args)
{
	long sector = card_sector(LAST_SECTOR);
	long count = argument_number("the count", args[0], 1, LAST_SECTOR + 1 - sector);
	const char *path = args[1] ?: "-";
	uint8_t bytes[SECTOR_BYTES];
	struct device *device;
	GString *whole;
	int fd;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		fail_usage("name a file, or pipe the sectors to a program such as hexdump -C");
	file_check_output(path);
	device = device_choose_driver(&goldelox);
	fd = device_open(device, "*-card", O_RDONLY);
	card_check_room(device, fd, sector, (int64_t)count * SECTOR_BYTES);

	whole = g_string_new(NULL);
	progress_start(device->label, device_wire_ms(device, (int64_t)count * SECTOR_BYTES));
	for (long done = 0; done < count; done++) {
		progress_update(done, count);
		card_fetch(device, fd, (int64_t)(sector + done) * SECTOR_BYTES, bytes,
			   SECTOR_BYTES);
		if (strcmp(path, "-"))
			g_string_append_len(whole, (char *)bytes, SECTOR_BYTES);
		else
			file_save(path, bytes, SECTOR_BYTES);
	}
	progress_end();
	file_save(path, whole->str, whole->len);
	return EXIT_SUCCESS;
}

/* Reads the whole input, so that the range of sectors is known before any is written. */
static GByteArray *read_input(const char *path)
{
	GByteArray *bytes = g_byte_array_new();
	int fd = file_open(path);
	uint8_t piece[BUFSIZ];
	ssize_t len;

	if (isatty(fd))
		fail_usage("name a file, or pipe one in");
	while ((len = read(fd, piece, sizeof(piece))) > 0) {
		g_byte_array_append(bytes, piece, len);
		if (bytes->len > MOST_MIB << 20)
			fail("%s: larger than the limit of %d MiB; use a card reader",
			     file_title(path), MOST_MIB);
	}
	if (len < 0)
		fail_errno("%s", file_title(path));
	if (!bytes->len)
		fail("%s: it is empty", file_title(path));
	close(fd);
	return bytes;
}

static int run_write(char **args)
{
	long sector = card_sector(LAST_SECTOR);
	struct device *device = device_choose_driver(&goldelox);
	GByteArray *bytes = read_input(args[0] ?: "-");

	card_require_force(device, sector, bytes->len);
	card_store(device, sector, bytes->data, bytes->len);
	return EXIT_SUCCESS;
}

const struct command card_read_command = {
	.name = "card read",
	.usage = "COUNT [FILE]",
	.summary = "copy sectors from a Goldelox's memory card",
	.help = "COUNT sectors of 512 bytes go to FILE, or to standard output.\n\n"
		"Examples:\n"
		"  oledctl card read 2048 first-mebibyte.bin\n"
		"  oledctl card read --sector 80 1 | hexdump -C\n",
	.least = 1,
	.most = 2,
	.flags = { (const struct flag []){ SECTOR_FLAG, { } } },
	.run = run_read,
};

const struct command card_write_command = {
	.name = "card write",
	.usage = "[FILE]",
	.summary = "copy a file to the card, and verify it",
	.help = "FILE, or standard input, is stored as it is; the card has no file system.\n"
		"The rest of the last sector is kept. Without --force, this only says which\n"
		"sectors it would overwrite.\n\n"
		"Example:\n"
		"  oledctl card write --sector 4096 --force table.bin\n",
	.most = 1,
	.flags = { (const struct flag []){ SECTOR_FLAG, { } }, card_write_flags },
	.run = run_write,
};
