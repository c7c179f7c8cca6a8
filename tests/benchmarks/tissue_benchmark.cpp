#include "simulate/tissue.h"
