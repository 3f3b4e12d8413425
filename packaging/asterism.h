#pragma once

// All of Asterism's public interface. Start with Engine.
#include <asterism/engine/engine.h>
#include <asterism/engine/interchange.h>
#include <asterism/engine/labels.h>
#include <asterism/frontend/results/result_writer.h>
