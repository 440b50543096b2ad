#pragma once

#include "port_abuse.h"

abuse_function abuse_blaster;
