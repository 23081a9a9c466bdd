from rspt_gui.app import main

raise SystemExit(main())
