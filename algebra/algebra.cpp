namespace flx::algebra {}
