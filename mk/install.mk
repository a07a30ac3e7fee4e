# `make install` and `make uninstall`, under $(DESTDIR)$(PREFIX).

PREFIX ?= /usr/local

.PHONY: install uninstall

# The two paths travel in the environment, where no character needs quoting.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)

install: libs
install uninstall:
	BUILD=$(BUILD) VERSION=$(VERSION) SONAME=$(SONAME) sh packaging/install.sh $@
