/* SPDX-License-Identifier: GPL-2.0 */
/* What the stress tests share. They treat the four kinds of device alike. */
#ifndef RIG_H
#define RIG_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "picture.h"

enum kind { GOLDELOX, DRPC100, O5, WUXGA, KINDS };

/* The labels of the stress boards' devices. */
extern const char *const kind_labels[KINDS];
extern const char *const kind_modules[KINDS];

struct rig {
	struct device device;
	enum kind kind;
	unsigned int target;
	int top_row;		/* of a DRPC100's text */
};

/* Ends the test unless the device gets ready. */
void rig_open(struct rig *rig, const char *label);
/* The same for the first device of a kind, whatever its label. */
void rig_open_kind(struct rig *rig, enum kind kind);
/* Starts oledctl attach for the device that is labelled KIND-tty. */
void rig_attach(struct rig *rig, enum kind kind, const char *port);
/* The same through a pty, which socat bridges to the emulator's virtio port. */
void rig_attach_pty(struct rig *rig, enum kind kind);

/* Asks for a picture, text or settings that follow from the number, and that no other gives. */
void rig_set_target(struct rig *rig, unsigned int number);
/* Whether the emulated device holds all of that. */
bool rig_holds(const struct rig *rig);
/* Waits for it, and says what is wrong if that is in vain. */
bool rig_comes_right(const struct rig *rig);

void draw_target(struct picture *picture, int width, int height, unsigned int number);

/* Runs the function for 0 to @count - 1 at once, in processes. Returns how many failed. */
int in_parallel(int count, bool (*run)(int index));
/* In the kernel's slabs and vmalloc area, once what can be released has been. */
long kernel_memory_kib(void);

#endif
