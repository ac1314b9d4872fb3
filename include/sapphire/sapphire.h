/** libsapphire: the Vlasov-Fokker-Planck equation for cosmic rays. */
#ifndef SAPPHIRE_SAPPHIRE_H
#define SAPPHIRE_SAPPHIRE_H

#include <sapphire/adapt.h>
#include <sapphire/analysis.h>
#include <sapphire/base.h>
#include <sapphire/dg.h>
#include <sapphire/expansion.h>
#include <sapphire/host.h>
#include <sapphire/integrator.h>
#include <sapphire/io.h>
#include <sapphire/mesh.h>
#include <sapphire/model.h>
#include <sapphire/ode.h>
#include <sapphire/solve.h>
#include <sapphire/table.h>

#endif
