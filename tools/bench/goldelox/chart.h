/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CHART_H
#define CHART_H

#include "measure.h"

void chart_save(const char *path, const struct scene *scenes, const struct scene_times *times,
		int count, unsigned int baud);

#endif
