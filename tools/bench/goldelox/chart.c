// SPDX-License-Identifier: GPL-2.0
/* The manual's chart: each scene's time as bars on a logarithmic scale, in SVG. */
#include <err.h>
#include <math.h>

#include "chart.h"

#define LEFT_PX		120
#define TOP_PX		56
#define DECADE_PX	140
#define BAR_PX		10
#define SCENE_PX	(4 * BAR_PX)

static const struct {
	const char *name;
	const char *colour;
} methods[] = { { "seroled", "#1565c0" }, { "spans", "#ef9a3c" }, { "blit", "#b0b0b0" } };

static void bar(FILE *svg, int x, int y, double width, int method)
{
	fprintf(svg, "<rect x='%d' y='%d' width='%.0f' height='%d' fill='%s'/>\n", x, y, width,
		BAR_PX, methods[method].colour);
}

void chart_save(const char *path, const struct scene *scenes, const struct scene_times *times,
		int count, unsigned int baud)
{
	int bottom = TOP_PX + count * SCENE_PX;
	FILE *svg = fopen(path, "w");

	if (!svg)
		err(EXIT_FAILURE, "%s", path);
	fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='%d' %s>\n",
		bottom + 24, "font-family='sans-serif' font-size='12'");
	fputs("<rect width='100%' height='100%' fill='white'/>\n", svg);
	fprintf(svg, "<text x='%d' y='18'>Modelled time a frame at %u baud (log scale)</text>\n",
		LEFT_PX, baud);

	for (int i = 0; i < 3; i++) {
		bar(svg, LEFT_PX + 90 * i, 30, BAR_PX, i);
		fprintf(svg, "<text x='%d' y='39'>%s</text>\n", LEFT_PX + 90 * i + 14,
			methods[i].name);
	}
	for (int decade = 0, x = LEFT_PX; decade <= 3; decade++, x += DECADE_PX) {
		fprintf(svg, "<path d='M%d %dV%d' stroke='#ddd'/>\n", x, TOP_PX - 6, bottom);
		fprintf(svg, "<text x='%d' y='%d' text-anchor='middle'>%.0f ms</text>\n", x,
			bottom + 14, pow(10, decade));
	}
	for (int i = 0, y = TOP_PX; i < count; i++, y += SCENE_PX) {
		const double ms[] = { times[i].ours, times[i].spans, times[i].blit };

		fprintf(svg, "<text x='%d' y='%d' text-anchor='end'>%s</text>\n", LEFT_PX - 8,
			y + 19, scenes[i].name);
		for (int method = 0; method < 3; method++)
			bar(svg, LEFT_PX, y + method * BAR_PX, log10(ms[method]) * DECADE_PX,
			    method);
	}
	fputs("</svg>\n", svg);
	if (fclose(svg))
		err(EXIT_FAILURE, "%s", path);
}
