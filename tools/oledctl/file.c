// SPDX-License-Identifier: GPL-2.0
/* Opening users' files, and saving them. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "../lib/output.h"
#include "oledctl.h"

const char *file_title(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

int file_open(const char *path)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);

	if (fd < 0)
		fail_errno("%s", file_title(path));
	output_protect(fd);
	return fd;
}

void file_check_output(const char *path)
{
	const char *problem = strcmp(path, "-") ? output_check(path) : NULL;

	if (problem)
		fail("%s: %s", path, problem);
}

void file_save(const char *path, const void *bytes, size_t len)
{
	const char *problem = strcmp(path, "-") ? output_save(path, bytes, len) : NULL;

	if (problem)
		fail("%s: %s", path, problem);
	if (!strcmp(path, "-") && (fwrite(bytes, 1, len, stdout) != len || fflush(stdout)))
		fail_errno("standard output");
}
