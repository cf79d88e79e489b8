"""Checks a site's templates without filling them, so that a branch that no record takes yet is checked too."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import jinja2
from jinja2 import nodes

from tapian import definitions
from tapian.checking import unknown
from tapian.errors import TapianError
from tapian.translation import Message

_OF_JINJA = {"loop", "caller", "self", "super", "varargs", "kwargs"}
_References = nodes.Extends | nodes.Include | nodes.Import | nodes.FromImport


class _Template(NamedTuple):
    file: Path
    tree: nodes.Template

    def fault(self, node: nodes.Node, cause: str) -> TapianError:
        return TapianError("{file}: {cause} (at line {lineno})", file=self.file, cause=cause, lineno=node.lineno)

    def defined(self) -> set[str]:
        names = {node.name for node in self.tree.find_all(nodes.Name) if node.ctx != "load"}
        names |= {node.name for node in self.tree.find_all(nodes.Macro)}
        names |= {node.target for node in self.tree.find_all(nodes.Import)}
        imported = (name for node in self.tree.find_all(nodes.FromImport) for name in node.names)
        return names | {name if isinstance(name, str) else name[1] for name in imported}


class Call(NamedTuple):
    """Such as ``t('paging.page', page=1)``."""

    template: _Template
    node: nodes.Call
    key: str

    @property
    def keywords(self) -> set[str]:
        return {keyword.key for keyword in self.node.kwargs}


def _dotted(node: nodes.Node) -> str:
    if isinstance(node, nodes.Getattr):
        return f"{_dotted(node.node)}.{node.attr}"
    return node.name if isinstance(node, nodes.Name) else ""


def _asks_if_defined(node: nodes.Node) -> bool:
    return any(isinstance(one, nodes.Test) and "defined" in one.name for one in (node, *node.find_all(nodes.Test)))


def _unguarded(node: nodes.Node) -> Iterator[nodes.Node]:
    """All the nodes but those that `is defined` or `default` protects."""
    if isinstance(node, nodes.If | nodes.CondExpr):
        is_guard = _asks_if_defined(node.test)
    elif isinstance(node, nodes.And | nodes.Or | nodes.Test):
        is_guard = _asks_if_defined(node)
    else:
        is_guard = isinstance(node, nodes.Filter) and node.name in ("default", "d")
    if not is_guard:
        yield node
        for child in node.iter_child_nodes():
            yield from _unguarded(child)


class TemplateSet:
    """The templates of one folder that some pages lead to, each from the site if it has one of that name."""

    def __init__(self, environment: jinja2.Environment, folder: str) -> None:
        self._environment, self._folder = environment, folder
        self._loaded: dict[str, _Template] = {}

    def _load(self, name: str) -> _Template:
        if name not in self._loaded:
            file = definitions.path(f"{self._folder}/{name}")
            text = definitions.read_text(file)
            try:
                self._loaded[name] = _Template(file, self._environment.parse(text))
                if definitions.is_local(file):
                    self._environment.compile(text, raw=True)
            except jinja2.TemplateSyntaxError as error:
                raise TapianError(
                    "{file}: {message} (at line {lineno})", file=file, message=error.message, lineno=error.lineno
                ) from None
        return self._loaded[name]

    def _references(self, template: _Template) -> Iterator[tuple[_References, str]]:
        for node in template.tree.find_all(nodes.Stmt):
            if isinstance(node, _References) and isinstance(node.template, nodes.Const):
                name = str(node.template.value)
                if ".." not in name.split("/") and definitions.path(f"{self._folder}/{name}").is_file():
                    yield node, name
                elif not getattr(node, "ignore_missing", False):
                    raise template.fault(
                        node, Message("there is no template {name!r} in {folder}/", name=name, folder=self._folder)
                    )

    def _undefined(
        self, name: str, known: set[str], above: tuple[str, ...] = ()
    ) -> Iterator[tuple[_Template, nodes.Name, set[str]]]:
        template = self._load(name)
        references = list(self._references(template))
        parents = (self._load(other) for node, other in references if isinstance(node, nodes.Extends))
        here = known.union(template.defined(), *(parent.defined() for parent in parents))
        for node in _unguarded(template.tree):
            if isinstance(node, nodes.Name) and node.name not in here | _OF_JINJA | self._environment.globals.keys():
                yield template, node, here
        for node, other in references:
            if other not in (*above, name):
                yield from self._undefined(
                    other, here if getattr(node, "with_context", True) else set(), (*above, name)
                )
            elif not isinstance(node, nodes.Include):  # which may end, under a condition
                raise template.fault(
                    node,
                    Message("{other} leads back to itself; a site's template replaces ours of its name", other=other),
                )

    def names_used(self, page: str) -> set[str]:
        return {node.name for _, node, _ in self._undefined(page, set())}

    def check_page(self, page: str, given: set[str]) -> None:
        for template, node, known in self._undefined(page, given):
            raise template.fault(
                node,
                Message("on the page {page}, {cause}", page=page, cause=unknown(Message("name"), node.name, known)),
            )

    def check_members(self, members: Mapping[str, Collection[str]]) -> None:
        """What follows the dot after these names, and after a template that is imported, must exist."""
        for template in list(self._loaded.values()):
            own = template.defined()
            known = {name: found for name, found in members.items() if name not in own}
            for reference, other in self._references(template):
                if isinstance(reference, nodes.Import):
                    known[reference.target] = self._load(other).defined()
            for node in _unguarded(template.tree):
                if isinstance(node, nodes.Getattr) and node.attr not in known.get(
                    owner := _dotted(node.node), [node.attr]
                ):
                    cause = unknown(Message("name"), node.attr, known[owner])
                    raise template.fault(node, Message("after `{owner}.`, {cause}", owner=owner, cause=cause))

    def calls(self, function: str) -> Iterator[Call]:
        """Those whose first argument is written out."""
        for template in self._loaded.values():
            for node in template.tree.find_all(nodes.Call):
                is_named = _dotted(node.node) == function
                if is_named and node.args and isinstance(node.args[0], nodes.Const) and not node.dyn_kwargs:
                    yield Call(template, node, str(node.args[0].value))
