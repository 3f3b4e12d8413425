#pragma once

// Programs that were written against an earlier release include it from here.
#include "index/partitioner.h"
