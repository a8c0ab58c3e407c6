// SPDX-License-Identifier: GPL-2.0
/* Drawing as a compositor does, through libdrm. */
#include <drm_fourcc.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "picture.h"

void kms_open(struct kms *kms, const struct device *device)
{
	const char *node = device_node(device, "drm/card*");
	drmModeRes *resources;

	kms->fd = open(node, O_RDWR);
	resources = drmModeGetResources(kms->fd);
	if (!resources)
		err(EXIT_FAILURE, "%s", node);
	kms->crtc = resources->crtcs[0];
	kms->connector = drmModeGetConnector(kms->fd, resources->connectors[0]);
	drmModeFreeResources(resources);
	if (!kms->connector || !kms->connector->count_modes)
		errx(EXIT_FAILURE, "%s has no mode", node);
}

void kms_close(struct kms *kms)
{
	drmModeFreeConnector(kms->connector);
	close(kms->fd);
}

void kms_create_blank(const struct kms *kms, struct kms_buffer *buffer, int width, int height,
		      int bits)
{
	uint32_t handles[4] = { }, pitches[4] = { }, offsets[4] = { };
	uint64_t size, offset;

	if (drmModeCreateDumbBuffer(kms->fd, width, height, bits, 0, handles, pitches, &size) ||
	    drmModeMapDumbBuffer(kms->fd, handles[0], &offset) ||
	    drmModeAddFB2(kms->fd, width, height,
			  bits == 32 ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_RGB565, handles, pitches,
			  offsets, &buffer->id, 0))
		err(EXIT_FAILURE, "creating a buffer");

	buffer->memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, offset);
	if (buffer->memory == MAP_FAILED)
		err(EXIT_FAILURE, "mapping a buffer");
	buffer->pitch = pitches[0];
	buffer->bits = bits;
}

void kms_create_buffer(const struct kms *kms, struct kms_buffer *buffer,
		       const struct picture *picture, int bits)
{
	kms_create_blank(kms, buffer, picture->width, picture->height, bits);
	picture_store(picture, buffer->memory, buffer->pitch, bits);
}

int kms_set_mode(const struct kms *kms, const struct kms_buffer *buffer, int x, int y)
{
	return drmModeSetCrtc(kms->fd, kms->crtc, buffer->id, x, y, &kms->connector->connector_id,
			      1, kms->connector->modes);
}

int kms_flip(const struct kms *kms, const struct kms_buffer *buffer, int64_t *when_us)
{
	int ret = drmModePageFlip(kms->fd, kms->crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT, NULL);
	struct drm_event_vblank event;

	if (ret)
		return ret;
	if (read(kms->fd, &event, sizeof(event)) != sizeof(event) ||
	    event.base.type != DRM_EVENT_FLIP_COMPLETE)
		return -EPROTO;
	if (when_us)
		*when_us = event.tv_sec * 1000000LL + event.tv_usec;
	return 0;
}
