# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_SEROLED) += seroled.o
seroled-y := attribute.o core.o heal.o log.o module.o node.o progress.o request.o search.o \
	serdev.o status.o transfer.o worker.o
seroled-$(CONFIG_SEROLED_LDISC) += ldisc/bus.o ldisc/line.o

# define_trace.h includes trace.h again.
CFLAGS_status.o := -I$(src)
