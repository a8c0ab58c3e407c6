// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"

static struct stat *inputs;
static size_t input_count;

static bool is_same_file(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

void output_protect(int fd)
{
	struct stat status;

	if (fstat(fd, &status) || !S_ISREG(status.st_mode))
		return;
	inputs = reallocarray(inputs, input_count + 1, sizeof(*inputs));
	if (!inputs)
		err(EXIT_FAILURE, "the list of inputs");
	inputs[input_count++] = status;
}

const char *output_check(const char *path)
{
	char copy[PATH_MAX];
	struct stat status;

	if (stat(path, &status)) {
		if (errno != ENOENT)
			return strerror(errno);
		snprintf(copy, sizeof(copy), "%s", path);
		return access(dirname(copy), W_OK | X_OK) ? strerror(errno) : NULL;
	}

	for (size_t i = 0; i < input_count; i++)
		if (is_same_file(&status, &inputs[i]))
			return "this is also an input; name another file for the output";
	if (S_ISDIR(status.st_mode))
		return strerror(EISDIR);
	return access(path, W_OK) ? strerror(errno) : NULL;
}

/* This and the functions below return 0 or an errno. */
static int write_all(int fd, const char *bytes, size_t len)
{
	for (ssize_t done; len; bytes += done, len -= done) {
		done = write(fd, bytes, len);
		if (done < 0)
			return errno;
	}
	return 0;
}

static int close_after(int fd, int error)
{
	return close(fd) && !error ? errno : error;
}

/* For a pipe or a device, and for a file that /dev/stdout leads to. */
static int append(const char *path, const void *bytes, size_t len)
{
	int fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);

	return fd < 0 ? errno : close_after(fd, write_all(fd, bytes, len));
}

/* For a file that a new one cannot stand in for. The space is claimed before a byte changes. */
static int overwrite(const char *path, off_t old_len, const void *bytes, size_t len)
{
	int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666), error;

	if (fd < 0)
		return errno;
	error = len ? posix_fallocate(fd, 0, len) : 0;
	if (error)
		(void)!ftruncate(fd, old_len);
	else
		error = write_all(fd, bytes, len);
	if (!error && (ftruncate(fd, len) || fsync(fd)))
		error = errno;
	return close_after(fd, error);
}

/* @old is NULL if there is no such file yet. */
static int replace(const char *path, const struct stat *old, const void *bytes, size_t len)
{
	char copy[PATH_MAX], temporary[PATH_MAX + NAME_MAX];
	mode_t mask = umask(0);
	int fd, error;

	umask(mask);
	snprintf(copy, sizeof(copy), "%s", path);
	snprintf(temporary, sizeof(temporary), "%s/.seroled-XXXXXX", dirname(copy));
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return errno;

	error = old && fchown(fd, old->st_uid, old->st_gid) ? EPERM : write_all(fd, bytes, len);
	/* FAT has no modes, and may refuse this. */
	fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
	if (!error && fsync(fd))
		error = errno;
	error = close_after(fd, error);
	if (!error && rename(temporary, path))
		error = errno;
	if (error)
		unlink(temporary);
	return error;
}

static int save_file(const char *path, const void *bytes, size_t len)
{
	char real[PATH_MAX];
	struct stat old;
	int error;

	if (lstat(path, &old))
		return replace(path, NULL, bytes, len);
	/* A symbolic link to a file that does not exist yet */
	if (!realpath(path, real) || stat(real, &old))
		return overwrite(path, 0, bytes, len);

	/* Renaming would split hard links. It also needs the directory, and to keep the owner. */
	error = old.st_nlink > 1 ? EMLINK : replace(real, &old, bytes, len);
	if (error == EMLINK || error == EACCES || error == EPERM || error == EBUSY)
		return overwrite(real, old.st_size, bytes, len);
	return error;
}

static bool is_stream(const char *path)
{
	struct stat status, out;

	if (stat(path, &status))
		return false;
	return !S_ISREG(status.st_mode) ||
	       (!fstat(STDOUT_FILENO, &out) && is_same_file(&status, &out));
}

const char *output_save(const char *path, const void *bytes, size_t len)
{
	const char *problem = output_check(path);
	sigset_t all, before;
	int error;

	if (problem)
		return problem;

	if (is_stream(path)) {
		error = append(path, bytes, len);
	} else {
		sigfillset(&all);
		sigprocmask(SIG_BLOCK, &all, &before);
		error = save_file(path, bytes, len);
		sigprocmask(SIG_SETMASK, &before, NULL);
	}
	return error ? strerror(error) : NULL;
}
