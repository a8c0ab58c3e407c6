// SPDX-License-Identifier: GPL-2.0
/* bench-goldelox: the encoder against two baselines, timed by the emulator from the real bytes. */
#include <err.h>
#include <getopt.h>
#include <string.h>

#include "chart.h"

#define VIDEO_FPS 25

static void print_row(const char *name, const struct scene_times *times)
{
	printf("%-16s %8.1f %8.1f %8.1f %11.2f %10.3f %8.2f%% %8.1f\n", name, times->ours,
	       times->blit, times->spans, times->spans / times->ours, times->ours / times->blit,
	       100 * times->planning / times->ours, times->spe);
}

static void print_responsiveness(const struct scene *noise, unsigned int baud, double blit_ms)
{
	printf("a character typed during a full picture shows within %.0f ms\n",
	       measure_typing(noise->frames, baud));
	for (int fast = 0; fast < 2; fast++) {
		struct video_times video = measure_video(noise, baud, VIDEO_FPS, fast);

		printf("video, fast_motion=%d: %.2f frames a second, %.2f times blit's; ", fast,
		       1000 / video.frame_ms, blit_ms / video.frame_ms);
		printf("exact %.0f ms after it stops\n", video.settle_ms);
	}
}

static void run(const struct scene *scenes, int count, unsigned int baud, const char *switches,
		const char *chart)
{
	struct scene_times *times = calloc(count + 1, sizeof(*times));
	struct scene noise;

	if (!times)
		err(EXIT_FAILURE, "bench");
	printf("\nGoldelox at %u baud, in modelled milliseconds a frame\n", baud);
	printf("%-16s %8s %8s %8s %11s %10s %9s %8s\n", "scene", "ours", "blit", "spans",
	       "spans/ours", "ours/blit", "planning", "on SPE");
	for (int i = 0; i < count; i++) {
		times[i] = measure_scene(&scenes[i], baud, switches);
		print_row(scenes[i].name, &times[i]);
	}
	scene_noise(&noise, 13, 1);
	times[count] = measure_scene(&noise, baud, switches);
	print_row("(noise)", &times[count]);
	printf("score: %.2f\n", measure_score(times, count));
	print_responsiveness(&noise, baud, times[count].blit);

	if (chart)
		chart_save(chart, scenes, times, count, baud);
	free(noise.frames);
	free(times);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "scenes", required_argument, NULL, 'd' },
		{ "set", required_argument, NULL, 's' },
		{ "chart", required_argument, NULL, 'c' },
		{ }
	};
	const char *directory = SCENES, *switches = "", *chart = NULL;
	struct scene *scenes;
	int option, count;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'd')
			directory = optarg;
		else if (option == 's')
			switches = optarg;
		else if (option == 'c')
			chart = optarg;
		else
			errx(2, "options: --scenes DIRECTORY, --set 'FIELD=VALUE...', --chart SVG");
	}

	count = scenes_load(directory, &scenes);
	run(scenes, count, 230400, switches, chart);
	run(scenes, count, 115200, switches, NULL);
	printf("\nThe encoder's memory: %zu KiB a panel\n", goldelox_encoder_size() / 1024);
	scenes_free(scenes, count);
	return EXIT_SUCCESS;
}
