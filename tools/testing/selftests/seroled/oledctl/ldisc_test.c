// SPDX-License-Identifier: GPL-2.0
/* The line discipline's ioctls, as another program than oledctl might use them. */
#include <errno.h>
#include <fcntl.h>
#include <linux/seroled_ldisc.h>
#include <sys/ioctl.h>

#include "device.h"
#include "harness.h"

static const struct seroled_attach valid = {
	.count = 1,
	.properties = { { "compatible", SEROLED_PROPERTY_STRING, .string = "tekgear,o5" } },
};

FIXTURE(line) {
	int master;
	int slave;
};

FIXTURE_SETUP(line)
{
	ASSERT_EQ(0, system("modprobe tekgear_o5"));
	self->master = posix_openpt(O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, unlockpt(self->master));
	self->slave = open(ptsname(self->master), O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, ioctl(self->slave, TIOCSETD, &(int){ N_SEROLED }));
}

FIXTURE_TEARDOWN(line)
{
	close(self->slave);
	close(self->master);
}

static int attach(int fd, struct seroled_attach request)
{
	return ioctl(fd, SEROLED_IOC_ATTACH, &request) ? errno : 0;
}

static bool has_device(void)
{
	return find_path("/sys/bus/seroled/devices/pts*");
}

TEST_F(line, a_malformed_request_creates_nothing)
{
	struct seroled_attach bad[7];

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		bad[i] = valid;
	bad[0].flags = 1;
	bad[1].count = SEROLED_MAX_PROPERTIES + 1;
	bad[2].count = 2;
	bad[3].properties->type = 3;
	memset(bad[4].properties->name, 'x', SEROLED_NAME_BYTES);
	memset(bad[5].properties->string, 'x', SEROLED_STRING_BYTES);
	bad[6].properties->type = SEROLED_PROPERTY_CELLS;
	bad[6].properties->count = SEROLED_MAX_CELLS + 1;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(EINVAL, attach(self->slave, bad[i]));
	EXPECT_EQ(ENXIO, attach(self->slave, (struct seroled_attach){ }));
	EXPECT_FALSE(has_device());
}

TEST_F(line, a_port_has_one_device_and_leaving_the_discipline_removes_it)
{
	ASSERT_EQ(0, attach(self->slave, valid));
	EXPECT_EQ(EBUSY, attach(self->slave, valid));
	EXPECT_TRUE(has_device());
	EXPECT_EQ(-1, write(self->slave, "x", 1));

	ASSERT_EQ(0, ioctl(self->slave, TIOCSETD, &(int){ N_TTY }));
	EXPECT_FALSE(has_device());
}

TEST_F(line, an_open_port_gives_a_user_no_rights)
{
	ASSERT_EQ(0, seteuid(65534));
	EXPECT_EQ(EPERM, attach(self->slave, valid));
}

TEST_F(line, a_master_is_refused)
{
	EXPECT_EQ(-1, ioctl(self->master, TIOCSETD, &(int){ N_SEROLED }));
	EXPECT_EQ(EOPNOTSUPP, errno);
}

TEST_HARNESS_MAIN
