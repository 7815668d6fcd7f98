"""Multi-bolt lap joints by ESDU 98012."""
