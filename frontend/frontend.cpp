namespace flx::frontend {}
