#!/usr/bin/env python3
"""Writes C that calls every function of the given headers: once well, and once per spoilt argument.

Usage: make_cases.py OUTPUT HAS_HDF5 HEADER...
A new function is covered as soon as it is declared. It fails until it refuses all that is not
listed in ACCEPTED.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

DECLARATION = re.compile(r"^sapphire_status (sapphire_\w+)\(([^;]*)\);", re.M)
PARAMETER = re.compile(r"(.*?)(\w+)(\[\d\])?")

# Good values, by "function:type name" without the prefix. The first match counts.
GOOD = {
    r"dg_set_.*:.* dg": "f->unused_dg",
    r"ode_set_(split|solve|radius|linear):.* ode": "f->own_ode",
    r"host_(advance|reject|write_moments):.* host": "f->started_host",
    r"adapter_(project.*|solve_steady|advance):.* state": "&f->good.state",
    r"(dg_describe):const sapphire_mesh .*": "(const sapphire_mesh **)&f->borrowed.mesh",
    r"(dg_describe|.*_get_\w+):sapphire_(\w+) \*\* .*": r"&f->borrowed.\2",
    r".*:sapphire_(\w+) \*\* .*": r"&f->made.\1",
    r".*:const sapphire_state \* source": "f->source",
    r".*:const sapphire_matrix \* .*": "(const sapphire_matrix[2]){0}",
    r".*:(?:const )?sapphire_(\w+) \* .*": r"f->good.\1",
    r".*:sapphire_(field|directional|spectrum|sphere|rate|solve|radius)_fn .*": r"good_\1",
    r".*:(sapphire_\w+_fn|void \*) .*": "NULL",
    r"mesh_add_.*:.* axis": "SAPPHIRE_AXIS_Y",
    r"state_write_line:.* axis": "SAPPHIRE_AXIS_P",
    r"model_set_directional_field:.* field": "SAPPHIRE_FIELD_SOURCE",
    r".*:sapphire_field field": "SAPPHIRE_FIELD_SCATTERING",
    r".*:sapphire_quantity .*": "SAPPHIRE_QUANTITY_MASS",
    r".*:sapphire_\w+ .*": "0",
    r".*:const double \* (edges|weights)": "f->rising",
    r".*:const double \* .*": "f->ones",
    r".*:double \* .*": "f->results",
    r".*:(?:const )?(int|int64_t) \* .*": r"(\1[3]){1}",
    r".*:const char \*const \* .*": '(const char *[]){"a", "b"}',
    r".*:const char \*\* .*": "&(const char *){NULL}",
    r"table_read:.* path": '"table.csv"',
    r".*:const char \* path": '"file"',
    r".*:const char \* .*": '"nu"',
    r"(state_project|adapter_project|state_get_error):.* flags": "SAPPHIRE_ISOTROPIC",
    r".*:\w+ (first|component|ghosts|flags|lower|lowest|m|s|index)": "0",
    r"adapter_set_lmax_range:.* highest": "3",
    r".*:int order": "3",
    r".*:\w+ (count|extra_count|columns|cells|gamma|upper)": "2",
    r".*:double (tolerance|relative|finest|t_end)": "0.01",
    r".*:.*": "1",
}
BEFORE = {
    "host_reject": "sapphire_host_advance(f->started_host, 0.01)",
    "state_load": 'sapphire_state_save(f->good.state, "file", 2, f->ones)',
    "state_open": 'sapphire_state_save(f->good.state, "file", 0, NULL)',
}
# Spoilt values that the headers allow, as "function:name=value".
ACCEPTED = [
    r"model_set_(directional_)?field:function=NULL",
    r".*_set_spectrum:spectrum=NULL",
    r"dg_describe:(mesh|model|lmax|degree)=NULL",
    r"ode_get_values:[ty]=NULL",
    r"ode_(evaluate|solve):y=f->nans",
    r".*:(iterations|solves|steps|where|vectors)=NULL",
    r"state_reconstruct:direction=NULL",
    r"probes_add:x=NULL",
    r"state_write_line:p=.*",  # the line runs along it
    r"host_bind_(moment|exchange):values=NULL",
    r"host_bind_field:values=f->nans",  # read later
    r"table_set_(axis|field):column=NULL",
    r"(csv_write:row|state_save:extra)=f->nans",
    r".*:highest=INFINITY",
    r"integrator_set_max_step:step=INFINITY",
    r"csv_create:keep_below=-?INFINITY",
    r"series_set_lmax:lmax=INT_MAX",
    r".*:(bytes|unknowns)=INT64_MAX",
]
# Lengths that the library cannot know to be wrong.
UNTRIED = r"(model_set_scattering_weights:count|csv_create:columns)=INT_MAX"


def good_value(function: str, kind: str, name: str) -> str:
    for pattern, value in GOOD.items():
        if match := re.fullmatch(pattern, f"{function}:{kind} {name}"):
            return match.expand(value)
    raise ValueError(name)


def spoilt_values(kind: str, good: str) -> list[str]:
    if good == "NULL" or kind == "bool":
        return []
    if "*" in kind or kind.endswith("_fn"):
        contents = {"const double *": ["f->nans"], "const char *": ['""']}
        return ["NULL", *contents.get(kind, [])]
    by_kind = {"double": ["NAN", "INFINITY", "-INFINITY"], "unsigned": ["1U << 20"],
               "int": ["-7", "INT_MAX"], "int64_t": ["-7", "INT64_MAX"]}
    return by_kind.get(kind, [f"({kind})-1", f"({kind})99"])


def parameters(text: str) -> Iterator[tuple[str, str]]:
    for parameter in text.split(","):
        match = PARAMETER.fullmatch(" ".join(parameter.split()))
        assert match, parameter
        yield match[1].strip() + (" *" if match[3] else ""), match[2]


def calls(function: str, text: str) -> Iterator[tuple[str, list[str], bool]]:
    declared = list(parameters(text))
    good = [good_value(function, kind, name) for kind, name in declared]
    yield "", good, True
    for i, (kind, name) in enumerate(declared):
        for value in spoilt_values(kind, good[i]):
            change = f"{name}={value}"
            if not re.fullmatch(UNTRIED, f"{function}:{change}"):
                accepted = any(re.fullmatch(p, f"{function}:{change}") for p in ACCEPTED)
                yield change, good[:i] + [value] + good[i + 1:], accepted


def main() -> None:
    headers = "".join(Path(path).read_text() for path in sys.argv[3:])
    lines = ['#include "failure/fixture.h"', "#include <limits.h>"]
    entries: list[str] = []
    for name, text in DECLARATION.findall(headers):
        function = name.removeprefix("sapphire_")
        if sys.argv[2] != "true" and re.fullmatch("state_(save|load|open)", function):
            continue
        before = f"OK({BEFORE[function]});" if function in BEFORE else ""
        for change, arguments, is_good in calls(function, text):
            lines.append(f"static sapphire_status call_{len(entries)}(fixture *f) "
                         f"{{ {before} return {name}({', '.join(arguments)}); }}")
            label = change.replace('"', "'")
            entries.append(f'{{"{name}", "{label}", call_{len(entries)}, {int(is_good)}}},')
    lines += ["const call_case call_cases[] = {", *entries, "};",
              "const int call_case_count = COUNT(call_cases);", ""]
    Path(sys.argv[1]).write_text("\n".join(lines))


if __name__ == "__main__":
    main()
