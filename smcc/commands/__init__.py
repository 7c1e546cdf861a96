"""`smcc solve`. The other subcommands are in `smcc_book.commands`."""
