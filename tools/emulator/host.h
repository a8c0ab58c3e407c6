/* SPDX-License-Identifier: GPL-2.0 */
/* The emulator's I/O: the serial port, the control socket, pictures and recordings. */
#ifndef EMU_HOST_H
#define EMU_HOST_H

#include <poll.h>

#include "../lib/output.h"
#include "emu.h"

#define EXIT_USAGE	2

/* port.c: the serial line, as a socket or a pty */
struct port {
	int listener;		/* -1 for a pty */
	int fd;			/* -1 while a socket has no client */
	int pty_slave;
	bool follow_host_baud;
};

int listen_on(const char *path);
void port_open_socket(struct port *port, const char *path);
void port_open_pty(struct port *port, const char *link);
int port_poll_fd(const struct port *port);
bool port_receive(struct port *port, struct emu *emu);
void port_transmit(struct port *port, struct emu *emu);

/* control.c: one request a line, answered by "ok RESULT" or "error REASON" */
#define CONTROL_CLIENTS		8
#define CONTROL_POLL_FDS	(CONTROL_CLIENTS + 1)
#define CONTROL_LINE_BYTES	8192

struct control {
	struct pollfd *fds;	/* the clients, then the listener */
	char line[CONTROL_CLIENTS][CONTROL_LINE_BYTES];
	size_t len[CONTROL_CLIENTS];
};

void control_open(struct control *control, struct pollfd *fds, const char *path);
bool control_serve(struct control *control, struct emu *emu);
void control_print_commands(const struct emu_model *model, FILE *out);

/* picture.c */
#define PICTURE_MAX_SCALE	16

const char *picture_save(struct emu *emu, const char *path, int scale);
const char *picture_print(struct emu *emu, FILE *out);

/* replay.c */
struct replay *replay_open(const char *path, const char **device);
int replay_run(struct replay *replay, struct emu *emu, char *const *given, FILE *out);

#endif
