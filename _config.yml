title: smcc
author: the smcc contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", _build]
bibtex_bibfiles: [book/references.bib]

execute:
  # papermill runs the experiments, and nbval vouches for the outputs that the chapters store.
  execute_notebooks: "off"

html:
  favicon: book/_static/icon.svg # without one, a browser logs an error

launch_buttons:
  binderhub_url: ""
  colab_url: ""
  thebe: false

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - smcc_book.site.addresses
    - smcc_book.site.extension
    - smcc_book.site.reference
    - smcc_book.site.search
    - sphinx-mathjax-offline
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_default_style: plain
    bibtex_reference_style: author_year
    default_role: code
    html_context: {default_mode: auto} # or the theme logs an error on a first visit
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: [] # or the theme shows two search bars and a dead menu button
      use_download_button: true
    myst_heading_anchors: 4
    myst_heading_slug_func: smcc_book.site.extension.heading_anchor
    napoleon_use_ivar: true
    nb_merge_streams: true
    nb_render_markdown_format: myst
    smcc_live_chapters: # these get the button that starts Python
      - book/problem
      - book/linear_unc_max
      - book/linear_card
      - book/linear_stream
      - book/stream_proof
      - book/multi_pass_linear
      - book/interlace_greedy
      - book/interpolated_greedy
      - book/derandomization
      - book/baselines
      - book/tightness
      - book/tightness_appendix
      - book/errata
      - book/linear_window
      - book/forget_lightest
