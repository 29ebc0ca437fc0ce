# @slot banner
# fmt: off
# flake8: noqa
# ruff: noqa
# isort: skip_file
# pylint: skip-file

from __future__ import annotations

import dataclasses as _dataclasses
import enum as _enum
import typing as _typing
# @slot imports


# @slot types
