namespace flx::codegen {}
